// The time of issuance on a registry that anchors digests [TR-4].

#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

using sandbox::AnchorForm;

class AnchorTest : public testing::Test {
 protected:
  // A service whose Organization credential is not anchored.
  Actor& AddUnanchored(const std::string& name, CredentialOptions options = {}) {
    options.anchor = false;
    return network_.AddService(name, {.operator_credential = std::move(options)});
  }

  void Anchor(const Actor& holder, absl::Time time, AnchorForm form = AnchorForm::kWhole) {
    holder.Anchor(network_.ecs().organization, holder.Presented("organization"), time, form);
  }

  void SetAlgorithm(const std::string& name) {
    network_.ledger().Edit<ledger::CredentialSchema>(
        network_.ecs().organization.id, [&](auto& row) { row.digest_algorithm = name; });
    Anchor(network_.registrar(), network_.Day(-30));
  }

  Network network_{ledger::ApiVersion::kV4};
};

TEST_F(AnchorTest, EachFormOfTheDigestCountsInEverySuite) {
  int count = 0;
  for (const Suite suite : {Suite::kEd25519Signature2020, Suite::kEddsaJcs, Suite::kJose}) {
    for (const AnchorForm form :
         {AnchorForm::kWhole, AnchorForm::kSriWithoutProof, AnchorForm::kSriOfWhole}) {
      const Actor& shop = AddUnanchored(fmt::format("shop-{}", ++count), {.suite = suite});
      EXPECT_THAT(network_.Evaluate(shop), LosesItsOperator(ErrorCode::kIssuanceTimeUnproven));
      Anchor(shop, network_.Day(-3), form);
      const Outcome outcome = network_.Evaluate(shop);
      EXPECT_THAT(outcome, IsFlawless()) << count;
      EXPECT_EQ(outcome.credential(EcsType::kOrganization).trail.anchored_at, network_.Day(-3));
    }
  }
}

TEST_F(AnchorTest, TheSchemaChoosesTheAlgorithm) {
  const Actor& shop = network_.AddService("shop");
  SetAlgorithm("sha512");
  EXPECT_THAT(network_.Evaluate(shop), LosesItsOperator(ErrorCode::kIssuanceTimeUnproven));
  Anchor(shop, network_.Day(-3));
  EXPECT_THAT(network_.Evaluate(shop), IsFlawless());
  SetAlgorithm("md5");
  EXPECT_THAT(network_.Evaluate(shop), LosesItsOperator(ErrorCode::kIssuanceTimeUnproven));
}

TEST_F(AnchorTest, ThePermissionIsTestedAtTheAnchorWhateverTheCredentialSays) {
  Actor& notary = network_.AddRegistrar(
      "notary", {.effective_from = network_.Day(-20), .effective_until = network_.Day(-10)});
  const auto outcome = [&](int issued, int anchored) {
    return network_.Evaluate(
        network_.AddService(fmt::format("shop{}{}", issued, anchored),
                            {.operator_issuer = &notary,
                             .operator_credential = {.issued = network_.Day(issued),
                                                     .anchored = network_.Day(anchored)}}));
  };
  EXPECT_THAT(outcome(-15, -15), IsFlawless());
  EXPECT_THAT(outcome(-30, -15), IsFlawless());
  EXPECT_THAT(outcome(-15, -5), LosesItsOperator(ErrorCode::kIssuerNotAuthorized));
  EXPECT_THAT(outcome(-15, -25), LosesItsOperator(ErrorCode::kIssuerNotAuthorized));
}

TEST_F(AnchorTest, ALaterAnchorInAnotherFormSpoilsNothing) {
  Actor& notary = network_.AddRegistrar("notary", {.effective_until = network_.Day(-10)});
  const Actor& shop = network_.AddService(
      "shop", {.operator_issuer = &notary, .operator_credential = {.anchor = false}});
  Anchor(shop, network_.Day(-20), AnchorForm::kSriOfWhole);
  Anchor(shop, network_.Day(-1), AnchorForm::kWhole);
  EXPECT_THAT(network_.Evaluate(shop), IsFlawless());
}

TEST_F(AnchorTest, AnAnchorProvesNothingButTheTime) {
  Actor& mallory = network_.AddActor("mallory");
  const Actor& forged = network_.AddService(
      "forged", {.operator_credential = {.signer = &mallory, .impersonate = true}});
  EXPECT_THAT(network_.Evaluate(forged), LosesItsOperator(ErrorCode::kSignatureInvalid));
  const Actor& unlicensed = network_.AddService("unlicensed", {.operator_issuer = &mallory});
  EXPECT_THAT(network_.Evaluate(unlicensed), LosesItsOperator(ErrorCode::kIssuerNotAuthorized));
}

TEST_F(AnchorTest, AnAnchorOnAnotherRegistryDoesNotCount) {
  sandbox::Ledger& other = network_.AddRegistry("vna-other-1", false, ledger::ApiVersion::kV4);
  const sandbox::Ecs& theirs = network_.AddEcs("other", {.ledger = &other});
  const Actor& shop = AddUnanchored("shop");
  shop.Anchor(theirs.organization, shop.Presented("organization"), network_.Day(-3));
  EXPECT_THAT(network_.Evaluate(shop), LosesItsOperator(ErrorCode::kIssuanceTimeUnproven));
}

TEST_F(AnchorTest, ARegistryThatHasNotAnsweredLeavesTheCredentialUnavailable) {
  const Actor& shop = network_.AddService("shop");
  network_.anchors_unanswered = true;
  const Outcome outcome = network_.Evaluate(shop);
  EXPECT_EQ(outcome.verdict.status, TrustStatus::kUntrusted);
  EXPECT_THAT(outcome.failures(), ElementsAre(ErrorCode::kUnavailable, ErrorCode::kUnavailable));
}

TEST_F(AnchorTest, ABadgeIsEssentialButMakesNoOperator) {
  const sandbox::Schema badge =
      network_.AddSchema(network_.ecs().ecosystem, sandbox::SchemaOf("BadgeCredential"));
  network_.Permit(badge, network_.registrar());
  Actor& shop = network_.AddService("shop");
  shop.Present("badge", network_.registrar().Issue(badge, shop));
  EXPECT_THAT(network_.Evaluate(shop), IsFlawless());
  EXPECT_FALSE(network_.Evaluate(shop).credential(EcsType::kBadge).failure);
  shop.WithdrawOrganization();
  EXPECT_THAT(network_.Evaluate(shop), IsUntrusted(Reason::kNoOperatorCredential));
}

}  // namespace
}  // namespace vtr::trust
