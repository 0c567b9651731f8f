// Chains to a root, delegations, numbers, brands, goals and vetters.

#include "tests/vvp/call_test.h"

namespace vtr::test {
namespace {

constexpr char kNoChain[] = "INVALID DOSSIER_GRAPH_INVALID";

TEST_F(CallTest, AnUnprovenDossierIsNeverValid) {
  const vvp::Call call = acme_.Call();
  std::string& served = acme_.web[acme_.dossier_url];
  const std::string whole = served;
  const auto without = [&](const std::string& part) {
    served = whole;
    served.erase(served.find(part), part.size());
    return Verify(call);
  };
  EXPECT_EQ(without(acme_.organisation.log()), "INVALID ACDC_PROOF_MISSING");
  EXPECT_EQ(without(acme_.numbers.stream), "INDETERMINATE");
  json::Array bare;
  for (const cesr::Message& message : Must(cesr::ParseStream(whole))) {
    if (message.is_credential) bare.push_back(message.body);
  }
  served = json::Write(bare);
  EXPECT_EQ(Verify(call), "INVALID ACDC_PROOF_MISSING");
  served = whole + "junk";
  EXPECT_EQ(Verify(call), "INVALID DOSSIER_PARSE_FAILED");
  served = whole + "-ZAA";
  EXPECT_EQ(Verify(call), "INDETERMINATE");
  served = whole + acme_.Vet(acme_.root, {{"loa", 2}}).stream + acme_.root.log();
  EXPECT_EQ(Verify(call), kNoChain);
}

TEST_F(CallTest, EachCredentialMustFitAKnownSchema) {
  acme_.vetting = acme_.Vet(acme_.root, {{"loa", "high"}});
  EXPECT_EQ(Republished(), kNoChain);
  acme_.vetting = acme_.root.Issue("an unknown schema", {{"i", acme_.organisation.aid()}});
  EXPECT_EQ(Republished(), "INDETERMINATE");
  acme_.vetting = acme_.allocating;
  EXPECT_EQ(Republished(), kNoChain);
}

TEST_F(CallTest, TrustFollowsARootsOwnDelegateAndNoFurther) {
  Controller external("external", {.delegator = &acme_.root});
  Controller contractor("contractor", {.delegator = &external});
  acme_.vetting = acme_.Vet(external);
  acme_.more = external.events();
  EXPECT_EQ(Republished(), "VALID");
  acme_.vetting = acme_.Vet(contractor);
  acme_.more = external.events() + contractor.events();
  EXPECT_EQ(Republished(), kNoChain);
}

TEST_F(CallTest, EachOfVettingBrandAndNumbersNeedsItsOwnWayToARoot) {
  Controller vetter("vetter");
  const Issued standing = acme_.Vet(acme_.root, {{"i", vetter.aid()}});
  const Enterprise sound = acme_;
  const auto swapped = [&](Issued Enterprise::* part, const Issued& by, const std::string& more) {
    const Issued was = std::exchange(acme_.*part, by);
    acme_.more = vetter.log() + more;
    std::string outcome = Republished();
    acme_.*part = was;
    return outcome;
  };
  EXPECT_EQ(swapped(&Enterprise::vetting, acme_.Vet(vetter), ""), kNoChain);
  EXPECT_EQ(swapped(&Enterprise::brand, acme_.Brand(vetter), ""), kNoChain);
  EXPECT_EQ(swapped(&Enterprise::numbers, acme_.Allocate(vetter), ""), kNoChain);
  const json::Object chained = {{"issuer", standing.Edge("I2I")}};
  EXPECT_EQ(swapped(&Enterprise::vetting, acme_.Vet(vetter, {}, chained), standing.stream),
            "VALID");
  // Somebody else's standing, and one's own, vouch for nothing.
  const json::Object own = {{"issuer", sound.vetting.Edge("I2I")}};
  EXPECT_EQ(swapped(&Enterprise::brand, acme_.Brand(vetter, {}, own), ""), kNoChain);
  EXPECT_EQ(swapped(&Enterprise::brand, acme_.Brand(acme_.organisation, {}, own), ""), kNoChain);
  EXPECT_EQ(
      swapped(&Enterprise::numbers, acme_.Allocate(vetter, {}, {{"tnalloc", standing.Edge("I2I")}}),
              standing.stream),
      kNoChain);
}

TEST_F(CallTest, TheSignerNeedsAnUnbrokenDelegation) {
  constexpr char kUnauthorized[] = "INVALID AUTHORIZATION_FAILED";
  EXPECT_EQ(Verify(acme_.Call({}, &acme_.organisation)), "VALID");
  EXPECT_EQ(Verify(acme_.Call({}, &acme_.allocator)), kUnauthorized);
  for (const auto& [terms, expected] : std::vector<std::pair<const char*, const char*>>{
           {R"({"c_goal": ["ops.it"]})", "VALID"},
           {R"({"c_goal": ["ops.it.telco.tnalloc"]})", kUnauthorized},
           {R"({"c_proto": ["vvp:ap"]})", kUnauthorized},
           {R"({"c_before": "2026-02-01T00:00:00Z"})", kUnauthorized},
           {R"({"c_after": "2099-01-01T00:00:00Z"})", kUnauthorized},
           {R"({"c_before": "soon"})", "INDETERMINATE"},
           {R"({"c_human": "ask first"})", "INDETERMINATE"},
           {R"({"c_pgeo": ["FR"]})", "INDETERMINATE"},
           {R"({"hours": "8-9"})", "VALID"},
           {R"({"hours": "22-8"})", "INVALID GOAL_REJECTED"}}) {
    acme_.signing = acme_.DelegateSigning(Json(terms).object());
    EXPECT_EQ(Republished(), expected) << terms;
  }
  // A dossier cannot borrow another organisation's vetting.
  acme_.signing = acme_.DelegateSigning();
  const json::Object theirs = {{"i", Controller("bank").aid()}};
  acme_.vetting = acme_.Vet(acme_.root, theirs);
  acme_.brand = acme_.Brand(acme_.root, theirs);
  EXPECT_EQ(Republished(), kUnauthorized);
}

TEST_F(CallTest, ADelegatePassesOnNoMoreThanItWasGiven) {
  Controller agency("agency");
  for (const std::string goal : {"ops.it.telco", "marketing"}) {
    const Issued first = acme_.organisation.Issue(
        kDelegationSchema, {{"i", agency.aid()}, {"c_goal", json::Array{goal}}});
    acme_.allocating = agency.Issue(kDelegationSchema, {{"i", acme_.allocator.aid()}},
                                    {{"issuer", first.Edge("I2I")}});
    acme_.signing = acme_.DelegateSigning();
    acme_.more = agency.log() + first.stream;
    EXPECT_EQ(Republished(), goal == "marketing" ? "INVALID AUTHORIZATION_FAILED" : "VALID");
  }
}

TEST_F(CallTest, ARootsMandateToVetCanLapse) {
  Controller vetter("vetter");
  for (const int days : {1, -1}) {
    const Issued mandate = acme_.root.Issue(
        kDelegationSchema,
        {{"i", vetter.aid()}, {"c_before", FormatSeconds(acme_.now + absl::Hours(24 * days))}});
    acme_.vetting = acme_.Vet(vetter, {}, {{"issuer", mandate.Edge("I2I")}});
    acme_.more = vetter.log() + mandate.stream;
    EXPECT_EQ(Republished(), days > 0 ? "VALID" : "INVALID AUTHORIZATION_FAILED");
  }
}

TEST_F(CallTest, TheNumberMustBeAllocatedForCalling) {
  constexpr char kNoRights[] = "INVALID TN_RIGHTS_INVALID";
  for (const auto& [terms, expected] : std::vector<std::pair<const char*, const char*>>{
           {R"({"numbers": {"tn": ["+447700900123"]}})", "VALID"},
           {R"({"numbers": {"tn": ["+4477009001230"]}})", kNoRights},
           {R"({"numbers": {"rangeStart": "+4477009001", "rangeEnd": "+4477009002"}})", kNoRights},
           {R"({"channel": "sms"})", kNoRights},
           {R"({"endDate": "2026-02-01T00:00:00Z"})", kNoRights},
           {R"({"doNotOriginate": true})", kNoRights}}) {
    acme_.numbers = acme_.Allocate(acme_.root, Json(terms).object());
    EXPECT_EQ(Republished(), expected) << terms;
  }
  EXPECT_EQ(Verify(acme_.Answer()), "VALID");

  Controller carrier("carrier");
  for (const char* last : {"+447700900199", "+447700900198"}) {
    const json::Object range = {{"rangeStart", "+447700900000"}, {"rangeEnd", last}};
    const Issued block = acme_.Allocate(acme_.root, {{"i", carrier.aid()}, {"numbers", range}});
    acme_.numbers = acme_.Allocate(carrier, {}, {{"tnalloc", block.Edge("I2I")}});
    acme_.more = carrier.log() + block.stream;
    EXPECT_EQ(Republished(), std::string_view(last).ends_with('9') ? "VALID" : kNoChain);
  }
}

TEST_F(CallTest, AnotherEdgeCannotLaunderAnAllocationsTerms) {
  Controller& holder = acme_.allocator;
  const Issued restricted = acme_.Allocate(acme_.root, {{"channel", "sms"}});
  const Issued own = acme_.Allocate(holder);
  const Issued middle = acme_.Allocate(
      holder, {}, {{"tnalloc", own.Edge("I2I")}, {"certification", restricted.Edge()}},
      kCertifiedNumbersSchema);
  acme_.numbers = acme_.Allocate(holder, {}, {{"tnalloc", middle.Edge("I2I")}});
  acme_.more = restricted.stream + own.stream + middle.stream;
  EXPECT_EQ(Republished(), kNoChain);
}

TEST_F(CallTest, TheCardMustBeTheBrands) {
  constexpr char kWrong[] = "INVALID BRAND_CREDENTIAL_INVALID";
  const std::string logo = "logo;hash=sha256-00ff:https://acme.example/logo.png";
  const auto card = [&](const json::Array& lines) { return Verify(acme_.Call({{"card", lines}})); };
  EXPECT_EQ(card({logo}), "VALID");
  EXPECT_EQ(card({logo, "ORG:Acme Bank"}), kWrong);
  EXPECT_TRUE(reply_["brand_name"].is_null());
  EXPECT_EQ(card({"ORG:Acme Anvils"}), kWrong);
  EXPECT_EQ(card({"LOGO:https://acme.example/logo.png"}), kWrong);
  EXPECT_EQ(card({}), "VALID");
  EXPECT_EQ(StatusOf("brand_verified"), "");
  acme_.brand = acme_.Brand(acme_.root, {{"i", Controller("bank").aid()}});
  EXPECT_EQ(Republished(), "INVALID BRAND_CREDENTIAL_INVALID DOSSIER_GRAPH_INVALID");
}

TEST_F(CallTest, TheGoalMustBeAuthorisedAndAccepted) {
  acme_.brand = acme_.Brand(acme_.root, {{"goals", json::Array{"billing", "sales"}}});
  EXPECT_EQ(Verify(acme_.Call({{"goal", "Billing.reminder"}})), "VALID");
  EXPECT_EQ(Verify(acme_.Call({{"goal", "politics"}})), "INVALID GOAL_REJECTED");
  policy_.accepted_goals = {"billing"};
  EXPECT_EQ(Verify(acme_.Call({{"goal", "sales"}})), "VALID");
  policy_.rejects_unknown_goals = true;
  EXPECT_EQ(Verify(acme_.Call({{"goal", "sales"}})), "INVALID GOAL_REJECTED");
}

class VetterTest : public CallTest {
 protected:
  // The vetter vouches for all three, with a certification on these terms.
  std::string Certified(const char* terms, Controller* by = nullptr) {
    const json::Object usual = {{"i", vetter_.aid()},
                                {"ecc_targets", json::Array{"44"}},
                                {"jurisdiction_targets", json::Array{"GBR", "FRA"}}};
    const Issued certification =
        (by != nullptr ? *by : acme_.root)
            .Issue(kCertificationSchema, Changed(usual, Json(terms).object()));
    const Issued standing = acme_.Vet(acme_.root, {{"i", vetter_.aid()}});
    const json::Object edges = {{"issuer", (by != nullptr ? standing : certification).Edge("I2I")}};
    acme_.vetting = acme_.Vet(vetter_, {{"country", "FRA"}}, edges);
    acme_.brand = acme_.Brand(vetter_, {}, edges);
    const Issued national = acme_.Allocate(acme_.root, {{"i", vetter_.aid()}});
    const Issued block =
        acme_.Allocate(vetter_, {{"i", acme_.organisation.aid()}},
                       {{"tnalloc", national.Edge("I2I")}, {"certification", certification.Edge()}},
                       kCertifiedNumbersSchema);
    acme_.numbers = acme_.Allocate(acme_.organisation, {}, {{"tnalloc", block.Edge("I2I")}});
    acme_.more = vetter_.log() + certification.stream + national.stream + block.stream +
                 (by != nullptr ? standing.stream : "");
    return Republished();
  }

  Controller vetter_{"vetter"};
};

TEST_F(VetterTest, InScopeIsValid) {
  policy_.enforces_vetters = true;
  EXPECT_EQ(Certified("{}"), "VALID") << json::WritePretty(reply_);
  EXPECT_EQ(StatusOf("vetter_constraints_valid"), "VALID");
  EXPECT_EQ(reply_["vetter_constraints"].object().size(), 3U);
  EXPECT_EQ(reply_["vetter_constraints"][acme_.brand.said]["target_value"], "GBR");
}

TEST_F(VetterTest, OutOfScopeIsAWarningOrUnderEnforcementAnError) {
  for (const auto& [terms, code] : std::vector<std::pair<const char*, std::string>>{
           {R"({"ecc_targets": ["4", "447", "33"]})", "VETTER_ECC_UNAUTHORIZED"},
           {R"({"jurisdiction_targets": ["GBR"]})", "VETTER_JURISDICTION_UNAUTHORIZED"},
           {R"({"jurisdiction_targets": ["FRA"]})", "VETTER_JURISDICTION_UNAUTHORIZED"},
           {R"({"certificationExpiry": "2026-02-01T00:00:00Z"})",
            "VETTER_CERTIFICATION_INVALID"}}) {
    policy_.enforces_vetters = false;
    EXPECT_EQ(Certified(terms), "WARNING") << terms;
    EXPECT_EQ(reply_["vetter_warning_reason"], "vetter_not_authorised_for_jurisdiction");
    policy_.enforces_vetters = true;
    EXPECT_EQ(Certified(terms), "INVALID " + code);
  }
  EXPECT_EQ(Certified("{}", &vetter_),
            "INVALID VETTER_CERTIFICATION_INVALID VETTER_CERTIFICATION_MISSING");
}

TEST_F(VetterTest, AWarningDoesNotHideADoubt) {
  acme_.signing = acme_.DelegateSigning({{"c_human", "ask first"}});
  EXPECT_EQ(Certified(R"({"ecc_targets": ["33"]})"), "INDETERMINATE");
  EXPECT_EQ(StatusOf("vetter_constraints_valid"), "INVALID");
}

TEST_F(VetterTest, ABrandWithNoCertificationIsIndeterminate) {
  EXPECT_EQ(Republished(), "VALID");
  EXPECT_EQ(StatusOf("vetter_constraints_valid"), "INDETERMINATE");
  policy_.enforces_vetters = true;
  EXPECT_EQ(Republished(), "INDETERMINATE VETTER_CERTIFICATION_MISSING");
}

}  // namespace
}  // namespace vtr::test
