#include "lib/indexer/follower.h"
#include "lib/indexer/v4.h"
#include "lib/indexer/v4_replies.h"
#include "lib/ledger/permission.h"
#include "tests/indexer/recording.h"

namespace vtr::indexer {
namespace {

using test::Fails;
using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;

class RecordedV4Test : public testing::Test {
 protected:
  static constexpr At kAt = {99, 100};
  static constexpr const char* kIssuerAddress = "verana1issuer000000000000000000000000000000000";
  static constexpr const char* kSession = "0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5d6e";

  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  ledger::Rows Get(const std::string& reply, Kind kind, const std::string& key) {
    recording_.Play(reply);
    return Must(dialect_->Read({{kind, {key}}}, kAt)).rows;
  }

  ledger::Rows List(std::initializer_list<const char*> replies) {
    for (const char* name : replies) recording_.Play(name);
    recording_.Put("/v4/ecosystem/params", {.body = R"({"params": {}})"});
    return Must(dialect_->AllRows(kAt)).rows;
  }

  ledger::Rows FirstPages() {
    return List({"ecosystem-list-at-99", "cs-list-at-99", "participant-list-at-99",
                 "corporation-list-at-99", "exchange-rate-list"});
  }

  Result<Block> BlockAt(ledger::Height height) {
    recording_.Play(fmt::format("changes-at-{}", height));
    return dialect_->BlockAt({height, 100});
  }

  Recording recording_{"v4"};
  const std::unique_ptr<Dialect> dialect_ = v4::MakeDialect(recording_.endpoint());
};

TEST_F(RecordedV4Test, TheVersionIsDetected) {
  recording_.Play("block-height");
  const auto follower = Must(Follower::Create({.base_urls = {recording_.url()}}, {}));
  EXPECT_EQ(Must(follower->Version()), ledger::ApiVersion::kV4);
  EXPECT_EQ(Must(follower->Tip()), 100);

  const auto pinned = Must(
      Follower::Create({.base_urls = {recording_.url()}, .version = ledger::ApiVersion::kV1}, {}));
  EXPECT_TRUE(Fails(pinned->Tip(), Code::kUnavailable, "/verana/indexer/v1/block-height"));
}

TEST_F(RecordedV4Test, ListsMapOntoTheLedgerModel) {
  const ledger::Rows rows = FirstPages();
  const ledger::TrustRegistry& ecosystem = rows.trust_registries.at(0);
  EXPECT_EQ(ecosystem.did, "did:web:eco.example");
  EXPECT_EQ(ecosystem.controller, "1");
  EXPECT_EQ(ecosystem.archived, ParseTime("2026-01-01T00:04:35.123Z"));
  EXPECT_EQ(ecosystem.ActiveFramework()->documents.at(0).url, "https://eco.example/gf.pdf");

  EXPECT_EQ(rows.schemas.at(0), (ledger::CredentialSchema{.id = 1,
                                                          .trust_registry_id = 1,
                                                          .json_schema = recording_.Text("cs-js"),
                                                          .issuer_mode = "ECOSYSTEM",
                                                          .verifier_mode = "OPEN",
                                                          .digest_algorithm = "sha384",
                                                          .pricing_asset_type = "TU",
                                                          .pricing_asset = "tu"}));
  EXPECT_EQ(rows.permissions.at(0),
            (ledger::Permission{.id = 2,
                                .schema_id = 1,
                                .role = ledger::Role::kIssuer,
                                .did = "did:web:issuer.example",
                                .grantee = "2",
                                .validator_id = 1,
                                .effective_from = ParseTime("2026-01-01T00:01:50.123Z"),
                                .revoked = ParseTime("2026-01-01T00:04:10.123Z"),
                                .verification_fees = 2,
                                .deposit = 2'000'000,
                                .issued = rows.permissions[0].issued}));
  EXPECT_EQ(rows.corporations.at(1),
            (ledger::Corporation{.id = 2,
                                 .did = "did:web:issuer.example",
                                 .address = kIssuerAddress,
                                 .modified = ParseTime("2026-01-01T00:00:25.123Z")}));
  EXPECT_THAT(rows.exchange_rates,
              ElementsAre(ledger::ExchangeRate{.pair = ledger::AssetPair("TU", "tu"),
                                               .rate = "1000000",
                                               .enabled = true,
                                               .expires = ParseTime("2036-01-01T00:00:00Z")}));

  const ledger::Rows more = List({"ecosystem-list-page-2-at-99", "cs-list-page-2-at-99"});
  EXPECT_EQ(more.trust_registries.at(0).id, 2);
  EXPECT_EQ(more.trust_registries.at(0).archived, std::nullopt);
  EXPECT_EQ(more.schemas.at(0).id, 2);
}

TEST_F(RecordedV4Test, SingleRowsEqualListedRows) {
  const ledger::Rows listed = FirstPages();
  for (const char* reply : {"ecosystem-get", "ecosystem-get-at-99"}) {
    EXPECT_EQ(Get(reply, Kind::kTrustRegistry, "1").trust_registries, listed.trust_registries);
  }
  EXPECT_EQ(Get("cs-get-at-99", Kind::kSchema, "1").schemas, listed.schemas);
  EXPECT_EQ(Get("participant-get", Kind::kPermission, "2").permissions, listed.permissions);
  EXPECT_THAT(Get("corporation-get-at-99", Kind::kCorporation, "2").corporations,
              ElementsAre(listed.corporations.at(1)));
  EXPECT_EQ(
      Get("participant-get-3-at-30", Kind::kPermission, "3").permissions.at(0).effective_until,
      ParseTime("2026-01-01T00:03:20.123Z"));
}

TEST_F(RecordedV4Test, ASessionKeepsItsIdAtAnOlderHeight) {
  const ledger::Session session = {.id = kSession,
                                   .controller = "2",
                                   .authorizations = {{.executor_id = 2, .wallet_agent_id = 2}},
                                   .created = ParseTime("2026-01-01T00:03:00.123Z")};
  for (const char* reply : {"session-get", "session-get-at-99"}) {
    EXPECT_THAT(Get(reply, Kind::kSession, kSession).sessions, ElementsAre(session));
  }
}

TEST_F(RecordedV4Test, ADepositIsFoundByItsCorporationsAddress) {
  recording_.Play("corporation-list-at-99");
  EXPECT_THAT(Get("td-get-at-99", Kind::kDeposit, kIssuerAddress).deposits,
              ElementsAre(ledger::TrustDeposit{.account = "2", .amount = 2'000'000}));
}

TEST_F(RecordedV4Test, BlocksNameWhatToReadAgain) {
  EXPECT_EQ(Must(BlockAt(0)).next_change, 1);
  EXPECT_THAT(Must(BlockAt(5)).changes, IsEmpty()) << "the block that made the corporations";
  EXPECT_THAT(Must(BlockAt(10)).changes, testing::Contains(Names(Kind::kTrustRegistry, "1")));
  EXPECT_THAT(Must(BlockAt(22)).changes,
              ElementsAre(Names(Kind::kSchema, "1", true), Names(Kind::kTrustRegistry, "1", true),
                          Names(Kind::kPermission, "2"), Names(Kind::kDeposit, kIssuerAddress)));
  EXPECT_EQ(Must(BlockAt(37)).next_change, 50);
  EXPECT_TRUE(Fails(BlockAt(101), Code::kUnavailable, "400"));

  recording_.Play("changes-no-header");
  EXPECT_TRUE(Fails(dialect_->BlockAt(kAt), Code::kUnavailable, "not the changes of block 99"));
}

TEST_F(RecordedV4Test, ADigestHasATimeOnceItIsAnchored) {
  const std::string digest = recording_.Json("digest-get")["digest"]["digest"].string();
  recording_.Play("digest-get-at-36-missing");
  EXPECT_THAT(Must(dialect_->FindAnchors({digest}, {36, 100})), IsEmpty());
  recording_.Play("digest-get");
  EXPECT_THAT(Must(dialect_->FindAnchors({digest}, kAt)),
              ElementsAre(std::pair(digest, *ParseTime("2026-01-01T00:03:05.123Z"))));

  recording_.Play("digest-get", "/v4/di/get/another");
  EXPECT_TRUE(Fails(dialect_->FindAnchors({"another"}, kAt), Code::kUnavailable, "that digest"));
  EXPECT_TRUE(Fails(dialect_->FindAnchors({"unrouted"}, kAt), Code::kUnavailable, "no such route"));
}

TEST_F(RecordedV4Test, TheWebSocketIsSubscribedToAndWakesOnEachBlock) {
  const auto hearing = recording_.Broadcast(*dialect_);
  EXPECT_THAT(hearing->sent, ElementsAre(R"({"action":"subscribe"})"));
  EXPECT_THAT(hearing->wakes, ElementsAre(0, 1, 2));
}

TEST(V4RepliesTest, AParticipantWithNoStartIsActiveUnlessItsOnboardingIsUnfinished) {
  const auto start_of = [](const json::Value& state) {
    return Must(v4::ReadParticipant(json::Object{{"id", 1},
                                                 {"role", "ISSUER"},
                                                 {"created", "2026-01-01T00:00:00Z"},
                                                 {"op_last_state_change", "2026-02-01T00:00:00Z"},
                                                 {"op_state", state}}))
        .effective_from;
  };
  EXPECT_EQ(start_of({}), ParseTime("2026-01-01T00:00:00Z"));
  EXPECT_EQ(start_of("VALIDATED"), ParseTime("2026-02-01T00:00:00Z"));
  for (const char* state : {"PENDING", "TERMINATED", "NEW_STATE"}) {
    EXPECT_EQ(start_of(state), std::nullopt) << state;
  }
}

TEST(V4RepliesTest, ASchemaAlwaysHasADigestAlgorithm) {
  const auto algorithm_of = [](const json::Value& name) {
    return Must(v4::ReadSchema(json::Object{{"id", 1}, {"digest_algorithm", name}}))
        .digest_algorithm;
  };
  EXPECT_EQ(algorithm_of("SHA-512"), "sha512");
  EXPECT_EQ(algorithm_of(""), "sha384");
  EXPECT_EQ(algorithm_of({}), "sha384");
}

TEST(V4RepliesTest, ARateThatCannotBeComputedWithIsDisabled) {
  const auto is_enabled = [](const json::Value& rate, int scale) {
    const json::Object row = {{"id", 1}, {"rate", rate}, {"rate_scale", scale}, {"state", true}};
    return Must(v4::ReadExchangeRate(row)).enabled;
  };
  EXPECT_TRUE(is_enabled(std::string(78, '9'), 78));
  EXPECT_TRUE(is_enabled(5, 0));
  EXPECT_FALSE(is_enabled(std::string(79, '9'), 0));
  EXPECT_FALSE(is_enabled("1", 79));
  EXPECT_FALSE(is_enabled("-1", 0));
  EXPECT_FALSE(is_enabled("1.5", 0));
}

}  // namespace
}  // namespace vtr::indexer
