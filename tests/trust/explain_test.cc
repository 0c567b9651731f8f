// Network::Evaluate checks the shape of every explanation. These tests are about what they say.

#include "lib/json/parse.h"
#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

std::vector<Explanation> CausesOf(const Outcome& outcome) {
  std::vector<Explanation> causes = Flattened(outcome.explanation);
  std::erase_if(causes, [](const Explanation& check) { return !check.root_cause; });
  return causes;
}

Explanation FirstOf(const Outcome& outcome, std::string_view rule) {
  const std::vector<Explanation> all = Flattened(outcome.explanation);
  return all.at(std::ranges::find(all, rule, &Explanation::rule) - all.begin());
}

auto Says(const std::string& rule, const std::string& detail, const std::string& cure) {
  return AllOf(Field(&Explanation::rule, rule), Field(&Explanation::detail, HasSubstr(detail)),
               Field(&Explanation::cure, HasSubstr(cure)));
}

// Each registrar's Organization credential is from the one before.
Actor& AddChainBelow(Network& network, Actor& first, int length) {
  Actor* issuer = &first;
  for (int i = 0; i < length; ++i) {
    issuer = &network.AddService(fmt::format("link-{}", i), {.operator_issuer = issuer});
    network.Permit(network.ecs().organization, *issuer);
  }
  return *issuer;
}

TEST(ExplainTest, TrustedServiceShowsItsEvidence) {
  Network network;
  Actor& shop = network.AddActor("shop");
  const sandbox::Grant grant = network.Equip(shop);
  const Outcome outcome = network.Evaluate(shop);

  EXPECT_THAT(Flattened(outcome.explanation),
              testing::Each(Field(&Explanation::status, Validity::kValid)));
  EXPECT_EQ(FirstOf(outcome, "did").evidence.url, shop.document_url());
  EXPECT_EQ(FirstOf(outcome, "credential").evidence.url, shop.PresentationUrl("service"));
  EXPECT_THAT(FirstOf(outcome, "proof").evidence.digest_sri, testing::StartsWith("sha384-"));
  EXPECT_EQ(FirstOf(outcome, "issuer-permission").evidence.permission_id, grant.id);
}

TEST(ExplainTest, RulesAfterAFailureAreNotClaimedToHold) {
  Network network;
  const Actor& shop = network.AddService("shop", {.service = {.expires = network.Day(-1)}});
  const Outcome outcome = network.Evaluate(shop);

  EXPECT_THAT(CausesOf(outcome), ElementsAre(Says("dates", "expired at", "later expiry")));
  EXPECT_EQ(FirstOf(outcome, "subject").status, Validity::kValid);
  EXPECT_EQ(FirstOf(outcome, "proof").status, Validity::kIndeterminate);
  EXPECT_EQ(FirstOf(outcome, "issuer-standing").status, Validity::kIndeterminate);
}

TEST(ExplainTest, BothFaultsOfAServiceAreToldAtOnce) {
  Network network;
  const Actor& shop = network.AddService(
      "shop", {.operator_kind = Operator::kNone, .service = {.expires = network.Day(-1)}});

  EXPECT_THAT(
      CausesOf(network.Evaluate(shop)),
      ElementsAre(Says("dates", "expired", ""), Says("operator", "does not present", "Get an")));
}

TEST(ExplainTest, OptionalFailureIsShownButIsNoCause) {
  Network network;
  Actor& shop = network.AddService("shop");
  shop.Present("badge", shop.Issue(network.AddBadge(shop), shop, {.expires = network.Day(-1)}));
  const Outcome outcome = network.Evaluate(shop);

  const Explanation& badge = outcome.explanation.children.back();
  EXPECT_EQ(badge.code, "EXPIRED");
  EXPECT_FALSE(badge.required);
  EXPECT_THAT(CausesOf(outcome), IsEmpty());
}

TEST(ExplainTest, MissingPresentationLeavesTheVerdictIndeterminate) {
  Network network;
  const Actor& shop = network.AddService("shop");
  network.web().Remove(shop.PresentationUrl("organization"));
  const Outcome outcome = network.Evaluate(shop);

  EXPECT_EQ(outcome.explanation.status, Validity::kIndeterminate);
  EXPECT_THAT(CausesOf(outcome),
              Contains(Says("fetch", "404", shop.PresentationUrl("organization"))));
}

TEST(ExplainTest, IssuerThatDoesNotResolveIsFollowedToItsDocument) {
  Network network;
  Actor& registrar = network.AddRegistrar("notary");
  const Actor& shop = network.AddService("shop", {.operator_issuer = &registrar});
  registrar.Deactivate();

  EXPECT_THAT(CausesOf(network.Evaluate(shop)),
              ElementsAre(Says("did", "404", registrar.document_url())));
}

TEST(ExplainTest, ChainOfAnyLengthEndsAtItsRootCauseAndFitsAParser) {
  for (const int length : {1, 3, 4, 5, 20}) {
    Network network;
    Actor& first = network.AddRegistrar("notary");
    const Actor& last = AddChainBelow(network, first, length);
    first.WithdrawService();
    const Outcome outcome = network.Evaluate(last);

    EXPECT_THAT(CausesOf(outcome),
                ElementsAre(Says("service-credential", first.did(), first.did())))
        << length;
    EXPECT_TRUE(
        test::IsOk(json::Parse(json::Write(Object{{"explanation", ToJson(outcome.explanation)}}))));
  }
}

TEST(ExplainTest, CycleOfIssuersEndsAtTheOneWithAFault) {
  Network network;
  Actor& one = network.AddActor("one");
  Actor& other = network.AddActor("other");
  for (const Actor* actor : {&one, &other}) network.Permit(network.ecs().organization, *actor);
  network.Equip(one, {.operator_issuer = &other});
  network.Equip(other, {.operator_issuer = &one, .service = {.expires = network.Day(-1)}});

  EXPECT_THAT(CausesOf(network.Evaluate(one)), ElementsAre(Says("dates", "expired", other.did())));
}

TEST(ExplainTest, CycleOfDelegationsEndsAtTheMissingOperator) {
  Network network;
  Actor& one = network.AddActor("one");
  Actor& other = network.AddActor("other");
  for (const Actor* actor : {&one, &other}) network.Permit(network.ecs().service, *actor);
  network.Equip(one, {.service_issuer = &other, .operator_kind = Operator::kOrganization});
  network.Equip(other, {.service_issuer = &one});

  for (const Actor* actor : {&one, &other}) {
    EXPECT_THAT(CausesOf(network.Evaluate(*actor)),
                ElementsAre(Says("operator", other.did(), "Get an")));
  }
}

TEST(ExplainTest, LimitIsNotBlamedOnAHost) {
  Network network;
  Actor& shop = network.AddService("shop");
  const std::string page = network.web().Find(shop.PresentationUrl("organization")).value();
  for (size_t i = 0; i < kMostPresentations; ++i) {
    network.web().Put(shop.Url(std::to_string(i)), page);
    shop.Link(std::to_string(i), shop.Url(std::to_string(i)));
  }

  EXPECT_THAT(CausesOf(network.Evaluate(shop)),
              Contains(Says("fetch", "reading stopped", "fewer")));
}

TEST(ExplainTest, FloodOfLinksDoesNotHideTheCause) {
  Network network;
  Actor& shop = network.AddService("shop", {.operator_credential = {.expires = network.Day(-1)}});
  for (int i = 0; i < 200; ++i) shop.Link(std::to_string(i), shop.Url(fmt::format("gone-{}", i)));
  const Outcome outcome = network.Evaluate(shop);

  EXPECT_THAT(CausesOf(outcome), ElementsAre(Says("dates", "expired", "")));
  EXPECT_LT(outcome.explanation.children.size(), 70);
  EXPECT_THAT(outcome.explanation.detail, HasSubstr("more than is shown"));
}

TEST(ExplainTest, AssessmentWithoutTrailsStillNamesItsFailure) {
  Network network;
  const Actor& shop = network.AddService("shop", {.service = {.expires = network.Day(-1)}});
  Outcome outcome = network.Evaluate(shop);
  for (JudgedCredential& credential : outcome.assessment.credentials) credential.trail = {};
  outcome.explanation = Explain(shop.did(), {&outcome.assessment, &outcome.verdict},
                                [](const std::string&) { return std::nullopt; }, {});

  EXPECT_THAT(CausesOf(outcome), ElementsAre(Says("credential", "expired at", "later expiry")));
}

}  // namespace
}  // namespace vtr::trust
