// What a resolver makes of a scripted network.

#include "tests/scripting/story_test.h"

#include <random>

#include "lib/crypto/digest.h"

namespace vtr::test {
namespace {

INSTANTIATE_TEST_SUITE_P(, StoryTest,
                         testing::Values(ledger::ApiVersion::kV1, ledger::ApiVersion::kV4));

TEST_P(StoryTest, EachStepReachesTheResolver) {
  Tell(
      "[ecs: ecs, service: {name: shop, method: webvh, revocable: true}, "
      "service: {name: desk, delegated_by: shop}]");
  resolver_.Start();
  const auto after = [&](const char* step) {
    Tell(step);
    resolver_.AwaitSync();
    return VerdictOf(network_.actor("desk"));
  };
  EXPECT_EQ(after("block: 3"), "TRUSTED");
  // Only a refresh has a status list fetched before its time.
  for (const auto& [step, verdict] : {std::pair("revoke: shop/operator", "UNTRUSTED"),
                                      std::pair("reinstate: shop/operator", "TRUSTED")}) {
    Tell(step);
    resolver_.Refresh(network_.actor("shop").did());
    EXPECT_EQ(VerdictOf(network_.actor("desk")), verdict);
  }
  EXPECT_EQ(after("withdraw: shop/operator"), "UNTRUSTED");
  EXPECT_EQ(after("present: shop/operator"), "TRUSTED");
  EXPECT_EQ(after("rotate-keys: {host: shop, keep_old: true}"), "TRUSTED");
  EXPECT_EQ(after("[RequestPermissionVPTermination: {signer: ecs-registrar, id: ecs-registrar}, "
                  "advance: 1d]"),
            "TRUSTED");
  EXPECT_EQ(
      after("issue: {schema: ecs/organization, by: ecs-registrar, to: shop, as: shop/operator}"),
      "UNTRUSTED");
  EXPECT_EQ(after("issue: {schema: ecs/organization, by: ecs, to: shop, as: shop/operator}"),
            "TRUSTED");
  EXPECT_EQ(after("deactivate: shop"), "UNTRUSTED");
}

TEST_P(StoryTest, AnAgentThatIsHostedElsewhereCanBecomeTrusted) {
  // The story knows no more of it than its DID.
  Actor& agent = network_.AddActor("outsider");
  Tell("[ecs: ecs, account: me, advance: now]");
  Tell(fmt::format("permit: {{to: {}, signer: me, schema: ecs/service}}", agent.did()));
  agent.Present("organization",
                Tell(fmt::format("issue: {{schema: ecs/organization, by: ecs-registrar, to: {}}}",
                                 agent.did()))["credential"]);
  const json::Value own = agent.Issue(network_.ecs().service, agent,
                                      {.claims = sandbox::ServiceClaims("agent"),
                                       .issued = director_.stage().time,
                                       .anchor = false});
  agent.Present("service", own);
  if (network_.ledger().is_v4()) {
    Tell("anchor: " + crypto::Sri(crypto::HashAlgorithm::kSha384, json::Canonicalize(own)));
  }
  resolver_.Start();
  EXPECT_EQ(VerdictOf(agent), "TRUSTED");
}

class FeesTest : public StoryTest {
 protected:
  // What the account has, in its balance and in its trust deposit.
  int64_t WealthOf(const std::string& name) {
    return network_.ledger().Read([&](const sandbox::vpr::State& state) {
      const std::string account = sandbox::AddressOf(name);
      return state.balances.at(account) +
             (state.deposits.contains(account) ? state.deposits.at(account).amount : 0);
    });
  }

  // Has the session paid, and compares what each beneficiary gained with the resolver's quote.
  void ExpectTheQuoteToBeCharged(const std::string& payer, const std::string& permissions) {
    const std::vector<std::string> others = {"guild", "grantor", "auditor", "issuer", "verifier"};
    std::map<std::string, int64_t> before;
    for (const std::string& name : others) before[name] = WealthOf(name);
    const std::string session = fmt::format("00000000-0000-4000-8000-{:012}", ++sessions_);
    Tell(
        fmt::format("CreateOrUpdatePermissionSession: {{signer: {}, id: {}, {}, agent_perm_id: "
                    "ecs-registrar, wallet_agent_perm_id: ecs-registrar}}",
                    payer, session, permissions));
    resolver_.AwaitSync();
    const Reply reply = resolver_.Get(
        fmt::format("/v1/trust/{}-authorization", payer),
        {{"did", network_.actor(payer).did()}, {"vtjscId", vtjsc_}, {"sessionId", session}});
    SCOPED_TRACE(json::Write(reply.body));
    ASSERT_EQ(reply.body["authorized"], true);
    std::map<std::string, double> quoted;
    for (const json::Value& share : reply.body["fees"]["beneficiaries"].array()) {
      const auto row = network_.ledger().Find<ledger::Permission>(*share["permissionId"].integer());
      quoted[row->grantee] =
          std::stod(share[payer == "issuer" ? "issuanceFees" : "verificationFees"].string());
    }
    int64_t charged = 0;
    for (const std::string& name : others) {
      if (name == payer) continue;
      const int64_t gain = WealthOf(name) - before[name];
      EXPECT_NEAR(gain, quoted[sandbox::AddressOf(name)] * price_, 0.999999) << name;
      charged += gain;
    }
    EXPECT_GT(charged, 0);
    EXPECT_EQ(reply.body["fees"]["totalNativeDenom"], fmt::format("{}uvna", charged));
  }

  int sessions_ = 0;
  int64_t price_ = 1'000'000;
  std::string vtjsc_;
};

INSTANTIATE_TEST_SUITE_P(, FeesTest,
                         testing::Values(ledger::ApiVersion::kV1, ledger::ApiVersion::kV4));

TEST_P(FeesTest, QuestionsTwoAndThreeQuoteWhatTheRegistryCharges) {
  Tell("[ecs: ecs, ecosystem: guild, host: grantor, host: auditor, host: issuer, host: verifier]");
  resolver_.Start();
  std::mt19937 random(8);
  for (int round = 0; round < 8; ++round) {
    const auto fees = [&] {
      return fmt::format("issuance_fees: {}, verification_fees: {}", 1 + random() % 9,
                         random() % 9 + 1);
    };
    const std::string discount = round == 0 ? "0" : fmt::format("0.{:06}", random() % 900'000);
    if (round > 1) price_ = 1000 + random() % 99'999;
    Tell(fmt::format("UpdateTrParams: {{signer: governance, trust_unit_price: {}}}", price_));
    vtjsc_ =
        Tell(fmt::format("schema: {{name: s{}, ecosystem: guild, issuer_mode: GRANTOR_VALIDATION, "
                         "verifier_mode: GRANTOR_VALIDATION, {}}}",
                         round, fees()))["vtjsc"]
            .string();
    const auto permit = [&](const char* to, const char* role, const std::string& terms) {
      return *Tell(fmt::format("permit: {{schema: s{}, to: {}, role: {}, {}}}", round, to, role,
                               terms))["id"]
                  .integer();
    };
    const int64_t grantor =
        permit("grantor", "ISSUER_GRANTOR", fees() + ", issuance_fee_discount: 1");
    const int64_t auditor =
        permit("auditor", "VERIFIER_GRANTOR", fees() + ", verification_fee_discount: 1");
    const int64_t issuer = permit(
        "issuer", "ISSUER",
        fmt::format("validator: {}, {}, issuance_fee_discount: {}", grantor, fees(), discount));
    const int64_t verifier =
        permit("verifier", "VERIFIER",
               fmt::format("validator: {}, verification_fee_discount: {}", auditor, discount));
    if (round == 4) Tell(fmt::format("RevokePermission: {{signer: guild, id: {}}}", grantor));
    if (round == 5)
      Tell(fmt::format("SlashPermissionTrustDeposit: {{signer: guild, id: {}, amount: 0}}",
                       auditor));
    if (round == 6)
      Tell(fmt::format("RequestPermissionVPTermination: {{signer: grantor, id: {}}}", grantor));
    if (round == 7) Tell("SlashTrustDeposit: {signer: governance, account: grantor, amount: 1}");

    ExpectTheQuoteToBeCharged("issuer", fmt::format("issuer_perm_id: {}", issuer));
    ExpectTheQuoteToBeCharged("verifier", fmt::format("verifier_perm_id: {}", verifier));
    ExpectTheQuoteToBeCharged(
        "verifier", fmt::format("verifier_perm_id: {}, issuer_perm_id: {}", verifier, issuer));
  }
}

}  // namespace
}  // namespace vtr::test
