// What only a v4 ledger has: corporations, pricing assets and logos by URI.

#include "tests/v4/v4_test.h"

namespace vtr::test {
namespace {

TEST_F(V4Test, ACorporationsDidIsTrackedForAsLongAsItHasIt) {
  resolver_.Start();
  const Actor& firm = network_.AddActor("firm");
  network_.Touch(firm);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(firm), "UNTRUSTED");

  const Actor& renamed = network_.AddActor("renamed");
  network_.ledger().Put(ledger::DirectoryEntry{.did = renamed.did(), .controller = firm.account()});
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(firm), "404");
  EXPECT_EQ(VerdictOf(renamed), "UNTRUSTED");
}

TEST_F(V4Test, AVtjscMayCiteItsSchemaInEitherForm) {
  const sandbox::Schema& usual = network_.ecs().organization;
  const sandbox::Schema old_form = network_.AddVtjsc(
      usual, {.ref = ledger::SchemaUri(network_.ledger().id(), ledger::ApiVersion::kV1, usual.id)});
  const Actor& shop = network_.AddService("shop", {.operator_schema = &old_form});
  resolver_.Start();
  EXPECT_THAT(usual.uri, HasSubstr(":cs:"));
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
}

TEST_F(V4Test, ARegistryThatIsSetToAnotherVersionIsNotFollowed) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const json::Object registry = {{"id", network_.ledger().id()},
                                 {"baseUrls", json::Array{network_.indexer().url()}},
                                 {"production", true},
                                 {"version", "1"}};
  resolver_.Stop(Service::kIngestor);
  resolver_.Configure({{"VPR_REGISTRIES", json::Write(json::Array{registry})}});
  resolver_.Launch(Service::kIngestor);
  resolver_.Await("the refusal",
                  [&] { return resolver_.log().find("empty database") != std::string::npos; });
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
}

class PricingTest : public V4Test {
 protected:
  // The fees of an issuer whose ecosystem charges 15 units, at a discount of a half.
  json::Value FeesIn(const std::string& type, const std::string& asset) {
    network_.ledger().Edit<ledger::CredentialSchema>(schema_.id, [&](auto& row) {
      row.pricing_asset_type = type;
      row.pricing_asset = asset;
    });
    resolver_.Advance();
    const Reply reply = resolver_.Get("/v1/trust/issuer-authorization",
                                      {{"did", issuer_.did()}, {"vtjscId", schema_.vtjsc_id}});
    EXPECT_EQ(reply.status, 402);
    EXPECT_EQ(reply.body["fees"]["pricingAssetType"], type);
    EXPECT_EQ(reply.body["fees"]["totalBeneficiaryFees"], "7.5" + asset);
    return reply.body["fees"];
  }

  const sandbox::Schema schema_ = network_.AddSchema(
      network_.AddEcosystem("guild"), sandbox::SchemaOf("Member"), {.root = {.issuance_fees = 15}});
  const Actor& issuer_ = network_.AddService("issuer");
  const sandbox::Grant grant_ = network_.Permit(schema_, issuer_, {.issuance_fee_discount = 0.5});
};

TEST_F(PricingTest, FeesAreInTheSchemasAssetAndConvertedAtTheRateInForce) {
  resolver_.Start();
  EXPECT_EQ(FeesIn("TU", "tu")["totalNativeDenom"], "7500000uvna");
  EXPECT_EQ(FeesIn("COIN", "uvna")["totalNativeDenom"], "7uvna");
  EXPECT_EQ(FeesIn("FIAT", "EUR")["totalNativeDenom"], json::Value());

  ledger::ExchangeRate rate = {.pair = ledger::AssetPair("FIAT", "EUR"),
                               .rate = "1234567890000000000000000000000",
                               .scale = 27,
                               .enabled = true,
                               .expires = network_.Day(1)};
  network_.ledger().Put(rate);
  EXPECT_EQ(FeesIn("FIAT", "EUR")["totalNativeDenom"], "9259uvna");
  rate.enabled = false;
  network_.ledger().Put(rate);
  EXPECT_EQ(FeesIn("FIAT", "EUR")["totalNativeDenom"], json::Value());
  rate.enabled = true;
  rate.expires = network_.Day(-1);
  network_.ledger().Put(rate);
  EXPECT_EQ(FeesIn("FIAT", "EUR")["totalNativeDenom"], json::Value());
}

TEST_F(PricingTest, AParticipantSessionPaysThem) {
  const std::string session = network_.AddSession(grant_);
  resolver_.Start();
  const Reply reply = resolver_.Get(
      "/v1/trust/issuer-authorization",
      {{"did", issuer_.did()}, {"vtjscId", schema_.vtjsc_id}, {"sessionId", session}});
  EXPECT_EQ(reply.status, 200);
  EXPECT_EQ(reply.body["session"]["issuerPermId"], grant_.id);
}

}  // namespace
}  // namespace vtr::test
