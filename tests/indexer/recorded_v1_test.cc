#include "lib/indexer/follower.h"
#include "lib/indexer/replies.h"
#include "lib/indexer/v1.h"
#include "lib/indexer/v1_replies.h"
#include "tests/indexer/recording.h"

namespace vtr::indexer {
namespace {

using test::Fails;
using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;

class RecordedV1Test : public testing::Test {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  json::Value Recorded(const std::string& name) const { return recording_.Json(name); }

  Result<Reading> Read(const std::string& reply, Kind kind, const std::string& key) {
    recording_.Play(reply);
    return dialect_->Read({{kind, {key}}}, {99, 100});
  }

  Recording recording_{"v1"};
  const std::unique_ptr<Dialect> dialect_ = v1::MakeDialect(recording_.endpoint());
};

TEST_F(RecordedV1Test, InitialSyncReadsTheRealIndexersReplies) {
  for (const char* name :
       {"block-height", "version", "tr-list-at-99", "cs-list-at-99", "perm-list-at-99",
        "session-list-at-99", "dd-list-at-99", "dd-get-removed-at-99", "td-get-at-99",
        "td-get-missing", "tr-params", "cs-params", "dd-params", "td-params"}) {
    recording_.Play(name);
  }
  recording_.Play("dd-get-at-99", "/verana/dd/v1/get/did%3Aweb%3Aservice.example");
  recording_.Put("/verana/indexer/v1/changes/99", {.body = R"({"block_height":99,"activity":[]})"});
  const auto follower = Must(Follower::Create({.base_urls = {recording_.url()}}, {}));
  EXPECT_EQ(Must(follower->Version()), ledger::ApiVersion::kV1);
  const ledger::Step step = Must(follower->InitialStep(Must(follower->Tip())));
  const ledger::Rows& rows = step.rows;

  EXPECT_EQ(step.registry, "vpr:verana:vna-local-1");
  EXPECT_EQ(step.cursor.height, 99);
  const ledger::TrustRegistry& trust_registry = rows.trust_registries.at(0);
  EXPECT_EQ(trust_registry.ActiveFramework()->active_since, ParseTime("2026-01-01T00:00:50.123Z"));
  EXPECT_EQ(trust_registry.versions.at(1).active_since, std::nullopt);
  EXPECT_EQ(rows.schemas.at(0).json_schema, recording_.Text("cs-js-1"));
  EXPECT_EQ(rows.schemas.at(1).json_schema, recording_.Text("cs-js-2-at-99"));
  EXPECT_EQ(rows.schemas.at(1).archived, ParseTime("2026-01-01T00:05:00.123Z"));
  ASSERT_EQ(rows.permissions.size(), 4);
  EXPECT_EQ(rows.permissions[0].role, ledger::Role::kEcosystem);
  EXPECT_EQ(rows.permissions[1].validator_id, 1);
  EXPECT_EQ(rows.permissions[1].revoked, ParseTime("2026-01-01T00:04:10.123Z"));
  EXPECT_THAT(rows.sessions.at(0).authorizations,
              ElementsAre(ledger::SessionAuthorization{3, 2, 2}));
  ASSERT_EQ(rows.directory.size(), 1);
  EXPECT_EQ(rows.directory[0].deposit, 10'000'000);
  EXPECT_EQ(rows.deposits.at(0).amount, 10'000'000);
  EXPECT_THAT(rows.parameters,
              testing::Contains(ledger::Parameter{step.registry, "trust_deposit_rate", 0.2}));
}

TEST_F(RecordedV1Test, SingleRowsEqualListedRows) {
  EXPECT_EQ(Must(v1::ReadTrustRegistry(Recorded("tr-get-at-99")["trust_registry"])),
            Must(v1::ReadTrustRegistry(Recorded("tr-list-at-99")["trust_registries"].array()[0])));
  EXPECT_EQ(Must(v1::ReadSchema(Recorded("cs-get-at-99")["schema"])),
            Must(v1::ReadSchema(Recorded("cs-list-at-99")["schemas"].array()[0])));
  EXPECT_EQ(Must(v1::ReadPermission(Recorded("perm-get")["permission"])),
            Must(v1::ReadPermission(Recorded("perm-list-at-99")["permissions"].array()[1])));
  EXPECT_EQ(Must(v1::ReadSession(Recorded("session-get-at-99")["session"], "id")),
            Must(v1::ReadSession(Recorded("session-list-at-99")["sessions"].array()[0], "id")));
}

TEST_F(RecordedV1Test, BlocksNameWhatToReadAgain) {
  const auto block = [&](ledger::Height height) {
    return Must(ReadBlock(Recorded(fmt::format("changes-{}", height)), height));
  };
  EXPECT_EQ(block(1).time, std::nullopt);
  EXPECT_THAT(block(1).changes, testing::Each(Names(Kind::kParameters, "")));
  EXPECT_EQ(block(11).next_change, 12);
  EXPECT_THAT(block(22).changes,
              ElementsAre(Names(Kind::kSchema, "1", true), Names(Kind::kPermission, "2"),
                          Names(Kind::kTrustRegistry, "1", true)));
  EXPECT_THAT(block(10).changes, testing::Contains(Names(Kind::kTrustRegistry, "1")));
  EXPECT_THAT(block(12).changes, ElementsAre(Names(Kind::kSchema, "1")));
  for (const int height : {30, 32}) {
    EXPECT_THAT(block(height).changes,
                ElementsAre(Names(Kind::kDirectoryEntry, "did:web:service.example")));
  }
  EXPECT_THAT(block(36).changes,
              ElementsAre(Names(Kind::kPermission, "2"),
                          Names(Kind::kSession, "0b6e1c52-7c1f-4a57-9d0e-3f1a2b4c5d6e")));
  EXPECT_THAT(block(5000).changes, IsEmpty());
  EXPECT_THAT(block(34).changes,
              ElementsAre(Names(Kind::kDirectoryEntry, "did:web:gone.example%3A8443")));
  EXPECT_THAT(block(45).changes,
              ElementsAre(Names(Kind::kGovernance, ""), Names(Kind::kTrustRegistry, "1")));
  EXPECT_NE(block(50).changes.at(0).fingerprint, block(50).changes.at(1).fingerprint);
  EXPECT_EQ(block(60).next_change, std::nullopt);
}

TEST_F(RecordedV1Test, RowsAreReadAsTheyStoodAtAHeight) {
  const auto permission = [&](const std::string& reply, const std::string& id) {
    return Must(Read(reply, Kind::kPermission, id)).rows.permissions.at(0);
  };
  EXPECT_EQ(permission("perm-get-at-21", "2").effective_from, std::nullopt);
  EXPECT_EQ(permission("perm-get-at-30", "2").effective_from,
            ParseTime("2026-01-01T00:01:50.123Z"));
  EXPECT_EQ(permission("perm-get-at-30", "2").revoked, std::nullopt);
  EXPECT_EQ(permission("perm-get-3-at-30-wallclock", "3").effective_until,
            ParseTime("2026-01-01T00:03:20.123Z"));
  EXPECT_THAT(
      Must(Read("tr-get-at-20", Kind::kTrustRegistry, "1")).rows.trust_registries.at(0).versions,
      testing::SizeIs(1));
}

TEST_F(RecordedV1Test, OnlyTheIndexersOwn404MeansThatARowIsAbsent) {
  const auto look = [&](Lookup::What what, const std::string& key) {
    return dialect_->Look({what, key}, {99, 100});
  };
  recording_.Play("tr-get-at-9-missing");
  EXPECT_TRUE(Must(look(Lookup::kTrustRegistry, "1")).empty());
  recording_.Play("dd-get-removed-at-99");
  EXPECT_TRUE(Must(look(Lookup::kDirectoryEntry, "did:web:gone.example%3A8443")).empty());
  EXPECT_TRUE(Fails(Read("perm-get-missing", Kind::kPermission, "9"), Code::kUnavailable));

  for (const char* name : {"perm-params-no-route", "height-too-high", "height-invalid",
                           "tr-get-bad-id", "stopped-status", "empty-any-height-accepted"}) {
    recording_.Play(name, "/verana/tr/v1/get/1");
    EXPECT_TRUE(Fails(look(Lookup::kTrustRegistry, "1"), Code::kUnavailable)) << name;
  }
}

TEST_F(RecordedV1Test, AStoppedOrEmptyIndexerStillTellsItsHeight) {
  recording_.Play("stopped-block-height");
  EXPECT_EQ(Must(dialect_->Tip(absl::Seconds(10))), 100);
  recording_.Play("empty-block-height");
  EXPECT_EQ(Must(dialect_->Tip(absl::Seconds(10))), 0);
}

TEST_F(RecordedV1Test, ABlockThatIsAnnouncedTwiceWakesOnce) {
  EXPECT_THAT(recording_.Broadcast(*dialect_)->wakes, ElementsAre(0, 1, 1, 1));
}

}  // namespace
}  // namespace vtr::indexer
