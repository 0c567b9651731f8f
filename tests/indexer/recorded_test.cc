#include <gmock/gmock.h>

#include <map>

#include "lib/http/server.h"
#include "lib/indexer/follower.h"
#include "lib/indexer/v1_replies.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::indexer {
namespace {

using test::Must;
using testing::ElementsAre;

json::Value Recorded(const std::string& name) {
  return test::SharedJson("indexer/recorded-v1/" + name + ".json");
}

// Serves the real Indexer's replies for a sync at height 99.
http::Response Replay(const http::Request& request) {
  static const std::map<std::string, std::pair<int, std::string>> kReplies = {
      {"indexer/v1/block-height", {200, "block-height"}},
      {"indexer/v1/version", {200, "version"}},
      {"tr/v1/list", {200, "tr-list-at-99"}},
      {"cs/v1/list", {200, "cs-list-at-99"}},
      {"perm/v1/list", {200, "perm-list-at-99"}},
      {"perm/v1/permission-sessions", {200, "session-list-at-99"}},
      {"dd/v1/list", {200, "dd-list-at-99"}},
      {"dd/v1/get/did%3Aweb%3Aservice.example", {200, "dd-get-at-99"}},
      {"dd/v1/get/did%3Aweb%3Agone.example%253A8443", {404, "dd-get-removed-at-99"}},
      {"td/v1/get/verana1ecosystem0000000000000000000000000000", {200, "td-get-at-99"}},
      {"td/v1/get/verana1issuer000000000000000000000000000000000", {404, "td-get-missing"}},
      {"tr/v1/params", {200, "tr-params"}},
      {"cs/v1/params", {200, "cs-params"}},
      {"dd/v1/params", {200, "dd-params"}},
      {"td/v1/params", {200, "td-params"}}};
  const std::string path = request.path.substr(std::string_view("/verana/").size());
  // That block is empty, and was not recorded.
  if (path == "indexer/v1/changes/99") return {.body = R"({"block_height":99,"activity":[]})"};
  const auto& [status, name] = kReplies.at(path);
  return {.status = status, .body = test::SharedText("indexer/recorded-v1/" + name + ".json")};
}

TEST(RecordedTest, InitialSyncReadsTheRealIndexersReplies) {
  SKIP_WITHOUT_SHARED();
  const auto server = Must(http::Server::Start(
      {}, [](const http::Request& request, const auto& respond) { respond(Replay(request)); }));
  const auto follower = Must(
      Follower::Create({.base_urls = {fmt::format("http://127.0.0.1:{}", server->port())}}, {}));
  const ledger::Step step = Must(follower->InitialStep(Must(follower->Tip())));
  const ledger::Rows& rows = step.rows;

  EXPECT_EQ(step.registry, "vpr:verana:vna-local-1");
  EXPECT_EQ(step.cursor.height, 99);
  const ledger::TrustRegistry& trust_registry = rows.trust_registries.at(0);
  EXPECT_EQ(trust_registry.ActiveFramework()->active_since, ParseTime("2026-01-01T00:00:50.123Z"));
  EXPECT_EQ(trust_registry.versions.at(1).active_since, std::nullopt);
  EXPECT_EQ(rows.schemas.at(0).json_schema, test::SharedText("indexer/recorded-v1/cs-js-1.json"));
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

TEST(RecordedTest, SingleRowsEqualListedRows) {
  SKIP_WITHOUT_SHARED();
  EXPECT_EQ(Must(v1::ReadTrustRegistry(Recorded("tr-get-at-99")["trust_registry"])),
            Must(v1::ReadTrustRegistry(Recorded("tr-list-at-99")["trust_registries"].array()[0])));
  EXPECT_EQ(Must(v1::ReadSchema(Recorded("cs-get-at-99")["schema"])),
            Must(v1::ReadSchema(Recorded("cs-list-at-99")["schemas"].array()[0])));
  EXPECT_EQ(Must(v1::ReadPermission(Recorded("perm-get")["permission"])),
            Must(v1::ReadPermission(Recorded("perm-list-at-99")["permissions"].array()[1])));
  EXPECT_EQ(Must(v1::ReadSession(Recorded("session-get-at-99")["session"], "id")),
            Must(v1::ReadSession(Recorded("session-list-at-99")["sessions"].array()[0], "id")));
}

TEST(RecordedTest, BlocksNameWhatToReadAgain) {
  SKIP_WITHOUT_SHARED();
  const auto block = [](ledger::Height height) {
    return Must(v1::ReadBlock(Recorded(fmt::format("changes-{}", height)), height));
  };
  const auto names = [](Kind kind, const std::string& key, bool statistics_only = false) {
    return testing::FieldsAre(kind, key, statistics_only, testing::_);
  };
  EXPECT_EQ(block(1).time, std::nullopt);
  EXPECT_THAT(block(1).changes, testing::Each(names(Kind::kParameters, "")));
  EXPECT_EQ(block(11).next_change, 12);
  EXPECT_THAT(block(22).changes,
              ElementsAre(names(Kind::kSchema, "1", true), names(Kind::kPermission, "2"),
                          names(Kind::kTrustRegistry, "1", true)));
  EXPECT_THAT(block(34).changes,
              ElementsAre(names(Kind::kDirectoryEntry, "did:web:gone.example%3A8443")));
  EXPECT_THAT(block(45).changes,
              ElementsAre(names(Kind::kGovernance, ""), names(Kind::kTrustRegistry, "1")));
  EXPECT_NE(block(50).changes.at(0).fingerprint, block(50).changes.at(1).fingerprint);
  EXPECT_EQ(block(60).next_change, std::nullopt);
}

}  // namespace
}  // namespace vtr::indexer
