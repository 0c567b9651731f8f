#include "sandbox/indexer.h"

#include <gmock/gmock.h>

#include <array>
#include <future>
#include <random>

#include "lib/base/encoding.h"
#include "lib/indexer/follower.h"
#include "sandbox/indexer_api.h"
#include "tests/sandbox/loopback.h"
#include "tests/sandbox/replies.h"

namespace vtr::sandbox {
namespace {

using ledger::DirectoryEntry;
using ledger::Permission;
using test::Json;
using test::Must;
using testing::ElementsAre;

constexpr const char* kAccount = "verana1ecosystem0000000000000000000000000000";

absl::Time Moment(int64_t seconds) { return absl::FromUnixSeconds(1'700'000'000 + seconds); }

ledger::TrustRegistry SomeTrustRegistry() {
  return {.did = "did:web:eco.example",
          .controller = kAccount,
          .language = "en",
          .deposit = 10,
          .active_version = 1,
          .versions = {{1, Moment(0), {{"en", "https://eco.example/rules", "sha384-AA=="}}}}};
}

Permission SomePermission(std::string did) {
  return {.schema_id = 1,
          .role = ledger::Role::kIssuer,
          .did = std::move(did),
          .grantee = kAccount,
          .validator_id = 1,
          .effective_from = Moment(0)};
}

std::vector<int64_t> ListedIds(const Ledger& ledger, const std::string& query, Height height) {
  const json::Value reply = Json(Ask(ledger, "/verana/perm/v1/list?" + query, At(height)).body);
  std::vector<int64_t> ids;
  for (const json::Value& row : reply["permissions"].array()) ids.push_back(*row["id"].integer());
  return ids;
}

TEST(LedgerTest, StagedRowsShowInMemoryButAtNoHeight) {
  Ledger ledger("test");
  const int64_t id = ledger.Put(SomePermission("did:web:a.example"));

  EXPECT_EQ(ledger.Find<Permission>(id)->registry, "vpr:verana:test");
  EXPECT_EQ(ledger.PermissionsOf("did:web:a.example").size(), 1);
  EXPECT_EQ(ledger.AllRows().permissions.size(), 1);
  EXPECT_TRUE(ledger.RowsAt(ledger.height() + 1).permissions.empty());
}

TEST(LedgerTest, OldHeightsKeepTheirRows) {
  Ledger ledger("test");
  const int64_t id = ledger.Put(SomePermission("did:web:a.example"));
  const Height before = ledger.Commit(/*empty_blocks=*/5);
  ledger.Edit<Permission>(id, [](Permission& row) { row.did = "did:web:b.example"; });
  const Height after = ledger.Commit();

  EXPECT_EQ(ledger.RowsAt(before).permissions.at(0).did, "did:web:a.example");
  EXPECT_EQ(ledger.RowsAt(after).permissions.at(0).did, "did:web:b.example");
  EXPECT_TRUE(ledger.PermissionsOf("did:web:a.example").empty());
  EXPECT_EQ(ledger.NextChangeAfter(2), 8);
}

TEST(LedgerTest, SchemasGetTheirId) {
  Ledger ledger("test");
  for (const char* text : {"{}", R"({"title": "T"})"}) {
    const int64_t id = ledger.Put(ledger::CredentialSchema{.json_schema = text});
    EXPECT_EQ(Json(ledger.Find<ledger::CredentialSchema>(id)->json_schema)["$id"].string(),
              "vpr:verana:test/cs/v1/js/" + std::to_string(id));
  }
}

TEST(IndexerApiTest, ListsAreSortedFilteredAndPagedByTime) {
  Ledger ledger("test");
  for (const char* did : {"did:x:a", "did:x:b", "did:x:a"}) ledger.Put(SomePermission(did));
  const Height first = ledger.Commit();
  ledger.Edit<Permission>(2, [](Permission& row) { row.revoked = Moment(1); });
  const Height second = ledger.Commit();

  EXPECT_THAT(ListedIds(ledger, "", second), ElementsAre(2, 3, 1));
  EXPECT_THAT(ListedIds(ledger, "sort=modified", second), ElementsAre(3, 1, 2));
  EXPECT_THAT(ListedIds(ledger, "sort=modified", first), ElementsAre(3, 2, 1));
  EXPECT_THAT(ListedIds(ledger, "sort=-created&response_max_size=1", second), ElementsAre(3));
  EXPECT_THAT(ListedIds(ledger, "sort=id&did=did:x:a", second), ElementsAre(1, 3));
  const std::string after = "modified_after=" + vtr::FormatTime(ledger.BlockAt(first).time);
  EXPECT_THAT(ListedIds(ledger, after, second), ElementsAre(2));
}

TEST(IndexerApiTest, RemovedDidLingersWhereTheRealServerLetsIt) {
  Ledger ledger("test");
  ledger.Put(DirectoryEntry{.did = "did:web:a.example%3A1"});
  ledger.Commit();
  ledger.Remove("did:web:a.example%3A1");
  const Height height = ledger.Commit();
  const std::string get = "/verana/dd/v1/get/" + PercentEncode("did:web:a.example%3A1");

  EXPECT_EQ(Ask(ledger, get).status, 200);
  EXPECT_EQ(Ask(ledger, get, At(height)).status, 404);
  EXPECT_EQ(Json(Ask(ledger, "/verana/dd/v1/list").body)["dids"].array().size(), 0);
  EXPECT_EQ(Json(Ask(ledger, "/verana/dd/v1/list", At(height)).body)["dids"].array().size(), 1);
}

// What a resolver would hold after applying steps.
class Mirror {
 public:
  void Apply(const ledger::Step& step) {
    const auto put_all = [&](const auto& rows) {
      for (const auto& row : rows) copy_.Put(row);
    };
    const ledger::Rows& rows = step.rows;
    std::apply([&](const auto&... kinds) { (put_all(kinds), ...); },
               std::tie(rows.trust_registries, rows.schemas, rows.permissions, rows.sessions,
                        rows.directory, rows.deposits, rows.parameters));
    for (const std::string& did : step.removed_dids) copy_.Remove(did);
    cursor = step.cursor;
  }
  ledger::Rows rows() const { return copy_.AllRows(); }

  ledger::Cursor cursor;

 private:
  Ledger copy_{"test"};
};

class FollowedLedgerTest : public testing::Test {
 protected:
  FollowedLedgerTest() {
    ledger_.Put(SomeTrustRegistry());
    ledger_.Put(ledger::CredentialSchema{.trust_registry_id = 1, .json_schema = "{\"é\": 1}\n"});
    ledger_.Put(ledger::TrustDeposit{.account = kAccount, .amount = 10});
  }

  void Synchronize() {
    const Height tip = ledger_.Commit(/*empty_blocks=*/1);
    const ledger::Step step = Must(follower_->InitialStep(tip));
    EXPECT_EQ(step.rows.parameters.size(), ledger_.AllRows().parameters.size());
    mirror_.Apply(step);
    EXPECT_TRUE(mirror_.rows() == ledger_.RowsAt(tip - 1));
  }

  void CatchUp() {
    const Height tip = Must(follower_->Tip());
    while (const auto step = Must(follower_->NextStep(mirror_.cursor, tip))) {
      mirror_.Apply(*step);
      ASSERT_TRUE(mirror_.rows() == ledger_.RowsAt(step->cursor.height)) << step->cursor.height;
    }
    EXPECT_EQ(mirror_.cursor.height, ledger_.height());
  }

  void AddCrowd(const std::string& name, int count) {
    for (int i = 0; i < count; ++i) {
      const std::string did = fmt::format("did:web:{}{}.example%3A8443", name, i);
      ledger_.Put(SomePermission(did));
      ledger_.Put(DirectoryEntry{.did = did, .controller = kAccount});
      ledger_.Put(ledger::Session{.id = name + std::to_string(i), .controller = kAccount});
    }
  }

  void ChangeAtRandom(std::mt19937& random) {
    const int64_t n = random() % 1000;
    const std::string did = fmt::format("did:web:d{}.example", n % 5);
    switch (random() % 8) {
      case 0:
        ledger_.Put(SomePermission(did));
        return;
      case 1:
        return ledger_.Edit<Permission>(1, [&](Permission& row) {
          row.revoked = Moment(n);
          row.issuance_fee_discount = n % 2 * 0.25;
        });
      case 2:
        return ledger_.Put(DirectoryEntry{.did = did, .controller = kAccount, .deposit = n});
      case 3:
        return ledger_.Remove(did);
      case 4:
        return ledger_.Edit<ledger::TrustRegistry>(1, [&](ledger::TrustRegistry& row) {
          row.versions.push_back({.version = std::ssize(row.versions) + 1});
        });
      case 5:
        return ledger_.Put(
            ledger::TrustDeposit{.account = kAccount, .amount = n, .last_slashed = Moment(n)});
      case 6:
        return ledger_.Put(ledger::Parameter{.name = "trust_unit_price", .value = n + 1.0});
      default:
        return ledger_.Put(ledger::Session{
            .id = std::to_string(n % 3), .controller = kAccount, .authorizations = {{n, 1, 2}}});
    }
  }

  Ledger ledger_{"test"};
  const std::unique_ptr<Indexer> indexer_ = Must(Indexer::Start(ledger_));
  const std::stop_source stop_;
  const std::unique_ptr<indexer::Follower> follower_ =
      Must(indexer::Follower::Create({.base_urls = {indexer_->url()}}, stop_.get_token()));
  Mirror mirror_;
};

TEST_F(FollowedLedgerTest, BlocksLargerThanAPageAreReadWhole) {
  AddCrowd("early", 1030);
  ledger_.Commit();
  ledger_.Remove("did:web:early7.example%3A8443");
  AddCrowd("later", 3);
  Synchronize();
  AddCrowd("last", 1030);
  ledger_.Commit();
  CatchUp();

  EXPECT_EQ(mirror_.rows().directory.size(), 2062);
  EXPECT_EQ(indexer_->unpinned_requests(), 0);
}

TEST_F(FollowedLedgerTest, EveryStepOfARandomHistoryMatches) {
  AddCrowd("first", 1);
  Synchronize();
  std::mt19937 random(7);
  for (int block = 0; block < 80; ++block) {
    for (int changes = random() % 4; changes > 0; --changes) ChangeAtRandom(random);
    ledger_.Commit(random() % 3);
    if (random() % 3 == 0) CatchUp();
  }
  CatchUp();
}

TEST_F(FollowedLedgerTest, LateItemsArriveWithTheNextHeight) {
  Synchronize();
  const int64_t id = ledger_.Put(SomePermission("did:web:a.example"));
  ledger_.Commit();
  CatchUp();
  ledger_.Edit<Permission>(id, [](Permission& row) { row.deposit = 99; });
  ledger_.CommitLate();
  ledger_.Commit();
  CatchUp();

  EXPECT_EQ(mirror_.rows().permissions.at(0).deposit, 99);
}

TEST_F(FollowedLedgerTest, FaultsAndHeightLimitsLastUntilLifted) {
  ledger_.Commit(/*empty_blocks=*/8);
  indexer_->faults().Set("/verana/indexer/", {.status = 500});
  EXPECT_TRUE(test::Fails(follower_->Tip(), Code::kUnavailable));
  indexer_->faults().ClearAll();

  indexer_->LimitHeight(4);
  const auto client = LoopbackClient();
  const http::ClientRequest read = {.url = indexer_->url() + "/verana/tr/v1/get/1",
                                    .headers = At(5)};
  EXPECT_EQ(Must(client->Get(read)).status, 409);
  indexer_->LimitHeight(std::nullopt);
  EXPECT_EQ(Must(client->Get(read)).status, 200);
  EXPECT_EQ(Must(follower_->Tip()), 10);
}

TEST(IndexerTest, WebSocketGreetsAndThenTellsOfEachBlockTwice) {
  Ledger ledger("test");
  const auto indexer = Must(Indexer::Start(ledger));
  std::array<std::promise<std::string>, 3> frames;
  size_t received = 0;
  const auto client = Must(http::WebSocketClient::Start(
      {.url = "ws" + indexer->url().substr(4) + "/verana/indexer/v1/events"},
      {.on_message = [&](const auto& /*socket*/, std::string frame) {
        frames.at(received++).set_value(std::move(frame));
      }}));

  EXPECT_EQ(Json(frames[0].get_future().get())["type"].string(), "connected");
  ledger.Commit(/*empty_blocks=*/2);
  EXPECT_EQ(Json(frames[1].get_future().get())["height"].integer(), 4);
  EXPECT_EQ(Json(frames[2].get_future().get())["type"].string(), "block-indexed");
}

}  // namespace
}  // namespace vtr::sandbox
