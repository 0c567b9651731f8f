#include "tests/harness/grpc_client.h"
#include "tests/harness/program.h"
#include "tests/v4/v4_test.h"

namespace vtr::test {
namespace {

TEST_F(V4Test, ABackdatedCredentialFromARevokedIssuerPassesOnV1AndFailsOnV4) {
  sandbox::Ledger& old = network_.AddRegistry("vna-old-1", /*production=*/true);
  const auto backdate = [&](const std::string& name, const sandbox::Ecs& ecs) -> const Actor& {
    Actor& notary = network_.AddService(name + "-notary", {.ecs = &ecs});
    network_.Permit(ecs.organization, notary).Revoke(network_.Day(-10));
    return network_.AddService(
        name, {.ecs = &ecs,
               .operator_issuer = &notary,
               .operator_credential = {.issued = network_.Day(-20), .anchored = network_.Day(-1)}});
  };
  const Actor& on_v1 = backdate("on-v1", network_.AddEcs("old", {.ledger = &old}));
  const Actor& on_v4 = backdate("on-v4", network_.ecs());
  resolver_.Start();

  const json::Value trusted = resolver_.Resolve(on_v1.did());
  EXPECT_EQ(trusted["trustStatus"], "TRUSTED");
  EXPECT_THAT(json::Write(trusted["warnings"]), HasSubstr("was revoked at"));
  EXPECT_EQ(OrganizationOf(on_v1)["issuanceTimeSource"], "ASSERTED");
  EXPECT_EQ(VerdictOf(on_v4), "UNTRUSTED");
  EXPECT_THAT(ErrorCodesOf(on_v4), ElementsAre("ISSUER_NOT_AUTHORIZED"));
}

TEST_F(V4Test, OneResolverFollowsAV1AndAV4RegistryTogether) {
  sandbox::Ledger& old = network_.AddRegistry("vna-old-1", /*production=*/true);
  const sandbox::Ecs& old_ecs = network_.AddEcs("old", {.ledger = &old});
  resolver_.Start();

  // One service whose Service credential is of one registry, and its operator's of the other.
  const Actor& both = network_.AddService(
      "both", {.operator_issuer = old_ecs.registrar, .operator_schema = &old_ecs.organization});
  const Actor& on_v1 = network_.AddService("on-v1", {.ecs = &old_ecs});
  const Actor& on_v4 = network_.AddService("on-v4");
  resolver_.Advance();
  resolver_.AwaitSync();
  for (const Actor* actor : {&both, &on_v1, &on_v4}) EXPECT_EQ(VerdictOf(*actor), "TRUSTED");
  EXPECT_THAT(Pluck(resolver_.Resolve(both.did())["credentials"], "issuanceTimeSource"),
              ElementsAre("ANCHORED", "ASSERTED"));

  old_ecs.registrar_grant.Revoke(network_.Day(-100));
  old.Commit();
  resolver_.AwaitSync();
  EXPECT_EQ(VerdictOf(both), "UNTRUSTED");
  EXPECT_EQ(VerdictOf(on_v1), "UNTRUSTED");
  EXPECT_EQ(VerdictOf(on_v4), "TRUSTED");
}

TEST_F(V4Test, EveryApiGivesTheAnchoredTime) {
  const Actor& shop =
      network_.AddService("shop", {.operator_credential = {.anchored = network_.Day(-2)}});
  resolver_.Start();
  const auto expect = [&](const json::Value& time, const json::Value& source) {
    EXPECT_EQ(ParseTime(time.string()), network_.Day(-2));
    EXPECT_THAT(source.string(), testing::EndsWith("ANCHORED"));
  };
  const json::Value rest = OrganizationOf(shop);
  expect(rest["effectiveIssuanceTime"], rest["issuanceTimeSource"]);
  const json::Value graphql = DataOf(resolver_, R"(query($did: String!) {
    trust(did: $did) { validCredentials { effectiveIssuanceTime issuanceTimeSource } } })",
                                     {{"did", shop.did()}})["trust"]["validCredentials"]
                                  .array()
                                  .at(1);
  expect(graphql["effectiveIssuanceTime"], graphql["issuanceTimeSource"]);
  const json::Value grpc =
      GrpcClient(resolver_.grpc_port())
          .Ask("Resolve",
               {{"did", shop.did()}, {"detail", "DETAIL_FULL"}})["evidence"]["credentials"]
          .array()
          .at(1);
  expect(grpc["effective_issuance_time"], grpc["issuance_time_source"]);
}

TEST_F(V4Test, ADigestThatIsAnchoredLaterIsNoticedWithNoFetch) {
  Actor& parent = network_.AddService("parent", {.operator_credential = {.anchor = false}});
  const Actor& child = network_.AddService("child", {.service_issuer = &parent});
  resolver_.Start();
  EXPECT_THAT(ErrorCodesOf(parent), ElementsAre("ISSUANCE_TIME_UNPROVEN"));
  EXPECT_EQ(VerdictOf(child), "UNTRUSTED");
  const std::string before = std::to_string(resolver_.Advance());
  resolver_.Restart();

  web_.ResetHits();
  parent.Anchor(network_.ecs().organization, parent.Presented("organization"), network_.now());
  resolver_.Advance();
  resolver_.AwaitVerdict(child.did(), "TRUSTED");
  EXPECT_THAT(web_.AllHits(), IsEmpty());
  EXPECT_EQ(resolver_.Verdict(parent.did(), {{"at", before}}), "UNTRUSTED");
}

TEST_F(V4Test, AnIndexerThatCannotTellOfDigestsTrustsNothingNewAndHoldsUpNoBlock) {
  const Actor& known = network_.AddService("known");
  resolver_.Start();
  network_.indexer().faults().Set("/v4/di/", {.status = 503});
  const Actor& shop = network_.AddService("shop");
  network_.Touch(known);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(known), "TRUSTED");
  EXPECT_THAT(ErrorCodesOf(shop), ElementsAre("UNAVAILABLE", "UNAVAILABLE"));

  network_.indexer().faults().ClearAll();
  resolver_.AwaitVerdict(shop.did(), "TRUSTED");
}

TEST_F(V4Test, CheckLooksUpAnchorsWithNoServer) {
  const Actor& shop = network_.AddService("shop");
  const Actor& late = network_.AddService("late", {.service = {.anchor = false}});
  network_.Commit();
  const Transcript output;
  const auto check = [&](const Actor& actor) {
    return Program({VTR_PROGRAM, "check", actor.did()}, network_.Settings(), output).Wait();
  };
  EXPECT_EQ(check(shop), 0) << output.text();
  EXPECT_EQ(check(late), 1);
  EXPECT_THAT(output.text(), HasSubstr("ISSUANCE_TIME_UNPROVEN"));
}

}  // namespace
}  // namespace vtr::test
