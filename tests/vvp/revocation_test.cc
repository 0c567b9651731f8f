// Where a revocation is found, and how long an answer is kept.

#include "tests/vvp/call_test.h"

namespace vtr::test {
namespace {

constexpr char kRevoked[] = "INVALID CREDENTIAL_REVOKED";

class RevocationTest : public CallTest {
 protected:
  RevocationTest() {
    policy_.takes_dossier_as_current = false;
    acme_.Publish();
  }

  void ServeLogsAt(const std::string& host) {
    for (const Controller* each :
         {&acme_.root, &acme_.organisation, &acme_.allocator, &acme_.signer}) {
      acme_.web[host + "/query?typ=kel&pre=" + each->aid()] = each->log();
    }
  }
};

TEST_F(RevocationTest, AnUnknownStatusIsIndeterminate) {
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
  EXPECT_TRUE(reply_["revocation_pending"].is_true());
  ServeLogsAt(acme_.oobi_host);
  EXPECT_EQ(Verify(acme_.Call()), "VALID");
  // A copy that is older than the dossier's says nothing of today.
  acme_.web[acme_.oobi_host + "/query?typ=kel&pre=" + acme_.root.aid()] = Controller("root").log();
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
}

TEST_F(RevocationTest, OnlyTheIssuersSealRevokes) {
  ServeLogsAt(acme_.oobi_host);
  std::string& dossier = acme_.web[acme_.dossier_url];
  dossier += acme_.organisation.Revoke(acme_.numbers);
  dossier += acme_.organisation.log() + acme_.root.Revoke(acme_.numbers);
  acme_.web[acme_.oobi_host + "/oobi/" + acme_.organisation.aid()] = acme_.organisation.log();
  EXPECT_EQ(Verify(acme_.Call()), "VALID");
  acme_.web[acme_.OobiOf(acme_.signer)] += acme_.root.log();
  EXPECT_EQ(Verify(acme_.Call()), kRevoked);
}

TEST_F(RevocationTest, TheCallersHostCannotOverruleOrStandInForAWitness) {
  policy_.witnesses = {"https://honest.example"};
  ServeLogsAt(acme_.oobi_host);
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
  ServeLogsAt(policy_.witnesses[0]);
  EXPECT_EQ(Verify(acme_.Call()), "VALID");
  acme_.allocator.Revoke(acme_.signing);
  ServeLogsAt(policy_.witnesses[0]);
  EXPECT_EQ(Verify(acme_.Call()), kRevoked);
}

TEST_F(RevocationTest, AnIssuersOwnWitnessIsAskedWhereItSaysItIs) {
  acme_ = Enterprise(/*witnesses=*/1);
  policy_.trusted_roots = {acme_.root.aid()};
  acme_.more = acme_.root.WitnessLocation("http://own.example/");
  acme_.Publish();
  ServeLogsAt("http://own.example");
  EXPECT_EQ(Verify(acme_.Call()), "VALID");
  policy_.witnesses = {"https://silent.example"};
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
  acme_.root.Revoke(acme_.brand);
  ServeLogsAt("http://own.example");
  EXPECT_EQ(Verify(acme_.Call()), kRevoked);
}

TEST_F(RevocationTest, ALogThatAWitnessContradictsIsInDoubt) {
  ServeLogsAt(acme_.oobi_host);
  Controller twin("root");
  twin.Interact();
  policy_.witnesses = {acme_.oobi_host, "https://other.example"};
  acme_.web["https://other.example/query?typ=kel&pre=" + twin.aid()] = twin.log();
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
  EXPECT_THAT(json::Write(ClaimIn(reply_, "revocation_clear")), testing::HasSubstr("duplicity"));
}

TEST_F(RevocationTest, TheSignersLogNeedsAWitnessTooAndCannotBeSpoiltToSkipThat) {
  policy_.witnesses = {"https://honest.example"};
  ServeLogsAt(policy_.witnesses[0]);
  acme_.web.erase("https://honest.example/query?typ=kel&pre=" + acme_.signer.aid());
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
  EXPECT_EQ(StatusOf("signature_valid"), "INDETERMINATE");

  policy_.witnesses.clear();
  ServeLogsAt(acme_.oobi_host);
  EXPECT_EQ(Verify(acme_.Call()), "VALID");
  Controller spoilt = acme_.signer;
  spoilt.Rotate({.usurps = true});
  acme_.web[acme_.dossier_url] += spoilt.log();
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
}

TEST_F(RevocationTest, ARootCanRecoverFromADelegationThatAThiefApproved) {
  Controller owner("anchor");
  Controller stolen = owner;
  Controller rogue("rogue", {.delegator = &stolen});
  policy_.trusted_roots.push_back(owner.aid());
  acme_.vetting = acme_.Vet(rogue);
  acme_.more = rogue.log();
  acme_.Publish();
  ServeLogsAt(acme_.oobi_host);
  acme_.web[acme_.oobi_host + "/oobi/" + rogue.aid()] = rogue.events();
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
  acme_.web[acme_.oobi_host + "/oobi/" + owner.aid()] = stolen.log();
  EXPECT_EQ(Verify(acme_.Call()), "VALID");
  owner.Rotate();
  acme_.web[acme_.oobi_host + "/oobi/" + owner.aid()] = owner.log();
  EXPECT_EQ(Verify(acme_.Call()), "INDETERMINATE");
}

TEST_F(RevocationTest, CachesHaveABoundedAge) {
  ServeLogsAt(acme_.oobi_host);
  vvp::Evidence evidence(policy_, KnownSchemas(), acme_.Fetcher(), 1 << 20);
  const auto later = [&](int seconds, const json::Object& changes = {}) {
    acme_.now += absl::Seconds(seconds);
    acme_.fetches = 0;
    return Summary(ToJson(vvp::Verify(acme_.Call(changes), evidence)));
  };
  // A spoilt copy elsewhere must not be remembered under the dossier's SAID.
  const json::Object mirror = {{"evd", acme_.dossier_url + "?mirror"}};
  acme_.web[acme_.dossier_url + "?mirror"] =
      acme_.web[acme_.dossier_url].substr(acme_.root.log().size());
  acme_.web.erase(acme_.oobi_host + "/query?typ=kel&pre=" + acme_.root.aid());
  EXPECT_EQ(later(0, mirror), "INVALID ACDC_PROOF_MISSING");
  ServeLogsAt(acme_.oobi_host);
  std::string& partial = acme_.web[acme_.dossier_url + "?partial"] = acme_.web[acme_.dossier_url];
  partial.erase(partial.find(acme_.brand.stream), acme_.brand.stream.size());
  EXPECT_EQ(later(0, {{"evd", acme_.dossier_url + "?partial"}}), "INDETERMINATE");
  EXPECT_FALSE(vvp::VerifyFromCache(acme_.Call(), evidence));
  EXPECT_EQ(later(0), "VALID");
  EXPECT_EQ(later(10, mirror), "VALID");
  EXPECT_EQ(acme_.fetches, 0U);
  EXPECT_TRUE(vvp::VerifyFromCache(acme_.Call(), evidence).value().cache_hit);

  acme_.signer.Rotate();
  acme_.web[acme_.OobiOf(acme_.signer)] = acme_.signer.log();
  EXPECT_EQ(later(0), "VALID");
  EXPECT_EQ(acme_.fetches, 1U);

  acme_.root.Revoke(acme_.vetting);
  ServeLogsAt(acme_.oobi_host);
  EXPECT_EQ(later(289), "VALID");
  EXPECT_EQ(later(1), kRevoked);
}

}  // namespace
}  // namespace vtr::test
