#include "lib/indexer/follower.h"

#include <gmock/gmock.h>

#include <limits>
#include <semaphore>

#include "tests/indexer/scripted_indexer.h"
#include "tests/support/results.h"

namespace vtr::indexer {
namespace {

using json::Object;
using ledger::Step;
using test::Fails;
using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;
using testing::SizeIs;

constexpr char kAlice[] = "verana1alice000000";
constexpr char kBob[] = "verana1bob00000000";
constexpr char kRegistry[] = "vpr:verana:vna-test-1";

class FollowerTest : public testing::Test {
 protected:
  std::unique_ptr<Follower> Follow(FollowerOptions options) {
    options.timeout = absl::Minutes(1);
    return Must(Follower::Create(std::move(options), stop_.get_token()));
  }

  Step Initial(ledger::Height tip) {
    indexer_.Publish(tip);
    Step step = Must(follower_->InitialStep(Must(follower_->Tip())));
    cursor_ = step.cursor;
    return step;
  }

  Step Next(ledger::Height tip) {
    indexer_.Publish(tip);
    Step step = Must(follower_->NextStep(cursor_, tip)).value();
    cursor_ = step.cursor;
    return step;
  }

  // Answers every path that holds `part` in this way.
  void Spoil(std::string part, int status, std::string body) {
    indexer_.SetFault([=](const http::Request& request) -> std::optional<http::Response> {
      if (request.path.find(part) == std::string::npos) return std::nullopt;
      return http::Response{.status = status, .body = body};
    });
  }

  ScriptedIndexer indexer_;
  std::stop_source stop_;
  std::unique_ptr<Follower> follower_ = Follow({.base_urls = {indexer_.url() + "/verana/"}});
  ledger::Cursor cursor_{.height = 1};
};

TEST_F(FollowerTest, RegistryIsTheConfiguredOneOrTheChains) {
  EXPECT_EQ(Must(follower_->RegistryId()), kRegistry);
  EXPECT_EQ(Must(Follow({"vpr:verana:mine", {indexer_.url()}})->RegistryId()), "vpr:verana:mine");
  EXPECT_TRUE(Fails(Follower::Create({}, {}), Code::kInvalid, "no base URL"));
  EXPECT_TRUE(Fails(Follower::Create({.base_urls = {"indexer"}}, {}), Code::kInvalid, "base URL"));
}

TEST_F(FollowerTest, InitialStepHoldsEveryRowOneBlockBack) {
  indexer_.Write(1, "TrustRegistry", "1", {{"did", "did:web:eco"}, {"controller", kAlice}});
  indexer_.Write(1, "TrustDeposit", kAlice, {{"amount", "7"}});
  indexer_.Write(1, "DID", "did:web:gone", {{"controller", kBob}});
  indexer_.Write(2, "DID", "did:web:gone", {{"is_deleted", true}});
  indexer_.Write(2, "DID", "did:web:a%3A1", {{"controller", kBob}});
  indexer_.Write(3, "Permission", "1", {{"did", "did:web:later"}});

  const Step step = Initial(3);
  EXPECT_TRUE(step.initial);
  EXPECT_EQ(step.cursor.height, 2);
  EXPECT_THAT(step.touched_dids, IsEmpty());
  EXPECT_EQ(step.rows, (ledger::Rows{.trust_registries = {{kRegistry, 1, "did:web:eco", kAlice}},
                                     .directory = {{kRegistry, "did:web:a%3A1", kBob}},
                                     .deposits = {{kRegistry, kAlice, 7}},
                                     .parameters = {{kRegistry, "trust_unit_price", 1e6}}}));
  EXPECT_THAT(Next(3).touched_dids, ElementsAre("did:web:later"));
  EXPECT_EQ(indexer_.unpinned_reads(), 0);
}

TEST_F(FollowerTest, EmptyChainStillGetsItsParameters) {
  const Step initial = Initial(0);
  EXPECT_TRUE(initial.initial && initial.rows.empty());
  EXPECT_EQ(Must(follower_->NextStep(cursor_, 0)), std::nullopt);
  EXPECT_THAT(Next(2).rows.parameters, SizeIs(1));
}

TEST_F(FollowerTest, SkipsEmptyBlocksButNeverPastTheTip) {
  indexer_.WriteItem(5, "SomethingNew", "1", {});
  indexer_.Write(1'000'000, "PermissionSession", "uuid", {});
  indexer_.Write(3'000'000, "DID", "did:web:a", {});

  const Step block = Next(2'000'000);
  EXPECT_EQ(block.cursor.height, 1'000'000);
  EXPECT_EQ(block.rows.sessions.at(0).id, "uuid");
  EXPECT_TRUE(Next(2'000'000).empty());
  EXPECT_EQ(cursor_, ledger::Cursor{2'000'000});
}

TEST_F(FollowerTest, LateItemsComeAtTheirOwnHeight) {
  indexer_.Write(2, "DID", "did:web:a", {});
  indexer_.Write(2, "DID", "did:web:twice", {});
  Next(2);
  indexer_.Write(2, "DID", "did:web:twice", {});
  indexer_.Write(2, "DID", "did:web:late", {});

  EXPECT_THAT(Next(3).touched_dids, ElementsAre("did:web:late", "did:web:twice"));
  EXPECT_EQ(cursor_.height, 2);
  EXPECT_TRUE(Next(3).empty());
}

TEST_F(FollowerTest, PermissionThatRanAheadOfTheTipIsReadAgain) {
  indexer_.Write(2, "Permission", "1", {{"deposit", 2}});
  indexer_.Write(3, "Permission", "1", {{"deposit", 3}});
  EXPECT_EQ(Next(2).rows.permissions.at(0).deposit, 3);

  for (const int height : {2, 3}) {
    EXPECT_EQ(Next(3).rows.permissions.at(0).deposit, height);
    EXPECT_EQ(cursor_.height, height);
  }
  EXPECT_TRUE(Next(4).empty());
}

TEST_F(FollowerTest, MessagesTouchAndStatisticsDoNot) {
  indexer_.WriteRow(1, "TrustDeposit", kBob, {{"amount", 5}});
  indexer_.Write(1, "DID", "did:web:gone", {});
  Initial(2);
  indexer_.Write(2, "TrustRegistry", "1", {{"did", "did:web:eco"}}, "StatsUpdate");
  indexer_.Write(2, "CredentialSchema", "1", {}, "StatsUpdate");
  indexer_.Write(2, "CredentialSchema", "2", {}, "StatsUpdate");
  indexer_.Write(2, "CredentialSchema", "2", {}, "ArchiveCredentialSchema");
  indexer_.Write(2, "Permission", "1", {{"did", "did:web:bob"}, {"grantee", kBob}});
  indexer_.Write(2, "DID", "did:web:gone", {{"is_deleted", true}});
  indexer_.WriteItem(2, "GlobalVariables", "tr", {});

  const Step step = Next(2);
  EXPECT_THAT(step.rows.trust_registries, SizeIs(1));
  EXPECT_THAT(step.rows.schemas, SizeIs(2));
  EXPECT_THAT(step.rows.parameters, SizeIs(1));
  EXPECT_THAT(step.rows.deposits, ElementsAre(ledger::TrustDeposit{kRegistry, kBob, 5}));
  EXPECT_THAT(step.removed_dids, ElementsAre("did:web:gone"));
  EXPECT_THAT(step.touched_dids, ElementsAre("did:web:bob", "did:web:gone"));
  EXPECT_THAT(step.touched_trust_registries, IsEmpty());
  EXPECT_THAT(step.touched_schemas, ElementsAre(2));
}

TEST_F(FollowerTest, GovernanceDocumentTouchesOnlyItsOwnTrustRegistry) {
  indexer_.WriteRow(1, "TrustRegistry", "1", {{"did", "did:web:one"}});
  indexer_.WriteRow(1, "TrustRegistry", "2", {{"did", "did:web:two"}});
  indexer_.WriteRow(2, "TrustRegistry", "2",
                    {{"versions", test::Json(R"([{"version":1,"documents":[{"url":"u"}]}])")}});
  indexer_.WriteItem(2, "GovernanceFrameworkDocument", "1", {{"gfv_id", 1}});

  const Step step = Next(2);
  EXPECT_EQ(step.rows.trust_registries.at(1).versions.at(0).documents.at(0).url, "u");
  EXPECT_THAT(step.touched_trust_registries, ElementsAre(2));
  EXPECT_THAT(step.touched_dids, ElementsAre("did:web:two"));
}

TEST_F(FollowerTest, PagesWithoutLosingABlockThatStraddlesTwoPages) {
  for (int n = 0; n < 2100; ++n)
    indexer_.WriteRow(1 + n / 700, "Permission", std::to_string(n + 1), {});
  Spoil("perm/v1/get", 500, "paging alone should do");
  EXPECT_THAT(Initial(5).rows.permissions, SizeIs(2100));
}

TEST_F(FollowerTest, ReachesRowsThatCrowdOneMillisecond) {
  int count = 0;
  for (const auto& [height, size] : {std::pair{1, 5}, {70, 1100}, {71, 5}, {90, 1100}}) {
    for (int n = 0; n < size; ++n) {
      const std::string id = std::to_string(++count);
      indexer_.Write(height, "Permission", id, {});
      indexer_.Write(height, "PermissionSession", "s" + id, {});
      indexer_.Write(height, "DID", "did:web:" + id, {});
    }
  }
  indexer_.Write(99, "DID", "did:web:999", {{"is_deleted", true}});
  indexer_.Write(100, "DID", "did:web:too-new", {});

  const ledger::Rows rows = Initial(100).rows;
  EXPECT_EQ(rows.permissions.size(), count);
  EXPECT_EQ(rows.sessions.size(), count);
  EXPECT_EQ(rows.directory.size(), count - 1);
}

TEST_F(FollowerTest, ReachesDidsWhoseListedTimesAreStale) {
  for (int n = 0; n < 1100; ++n) {
    indexer_.Write(1 + n / 100, "DID", fmt::format("did:web:{}", n), {});
    indexer_.Write(20 + n / 100, "DID", fmt::format("did:web:{}", n), {});
  }
  EXPECT_EQ(Initial(40).rows.directory.size(), 1100);
}

TEST_F(FollowerTest, WhatStrangersWriteNeverHaltsIt) {
  using std::string_literals::operator""s;
  const std::string long_did = "did:web:" + std::string(ledger::kLongestKey, 'x');
  for (const std::string& did : {long_did, "did:web:a\0b"s, ".."s, "params"s, ""s}) {
    indexer_.Write(2, "DID", did, {});
  }
  indexer_.Write(2, "TrustDeposit", "cosmos1other", {});
  indexer_.Write(2, "CredentialSchema", "1", {{"json_schema", " {\0}\r\n"s}});
  indexer_.Write(2, "Permission", "1",
                 {{"did", long_did},
                  {"grantee", "odd/account"},
                  {"country", "C\0H"s},
                  {"issuance_fees", 1.8e19},
                  {"deposit", "99999999999999999999999"},
                  {"effective_from", "0001-01-01T00:00:00Z"},
                  {"effective_until", "+275760-09-13T00:00:00.000Z"}});

  constexpr int64_t kMost = std::numeric_limits<int64_t>::max();
  for (const Step& step : {Next(3), Initial(3)}) {
    EXPECT_THAT(step.rows.directory, IsEmpty());
    EXPECT_THAT(step.touched_dids, IsEmpty());
    EXPECT_EQ(step.rows.schemas.at(0).json_schema, " {\0}\r\n"s);
    EXPECT_THAT(step.rows.permissions,
                ElementsAre(ledger::Permission{.registry = kRegistry,
                                               .id = 1,
                                               .grantee = "odd/account",
                                               .country = "C\uFFFDH",
                                               .effective_until = ParseTime("9999-12-31T23:59:59Z"),
                                               .issuance_fees = kMost,
                                               .deposit = kMost}));
  }
}

TEST_F(FollowerTest, HalfASurrogatePairIsReplaced) {
  indexer_.Write(2, "TrustRegistry", "1", {});
  Spoil("tr/v1/get", 200,
        R"({"trust_registry":{"id":1,"aka":"\ud800 \ud83d\ude00 \\ud800 \udc00"}})");
  EXPECT_EQ(Next(2).rows.trust_registries.at(0).aka, "\uFFFD \U0001F600 \\ud800 \uFFFD");
}

TEST_F(FollowerTest, UnsoundRepliesAreErrorsAndNeverDeletions) {
  indexer_.Write(2, "DID", "did:web:a", {});
  indexer_.Write(2, "Permission", "1", {});
  indexer_.Publish(2);
  const std::tuple<const char*, int, const char*> kFaults[] = {
      {"dd/v1/get", 404, R"({"error":"Not found","code":404})"},
      {"dd/v1/get", 404, "<html>Not Found</html>"},
      {"dd/v1/get", 500, R"({"error":"Not Found","code":404})"},
      {"dd/v1/get", 200, "{}"},
      {"perm/v1/get", 404, R"({"error":"Permission not found","code":404})"},
      {"perm/v1/get", 200, R"({"permission":{"id":1)"},
      {"perm/v1/get", 200, R"({"permission":{"id":2}})"},
      {"perm/v1/get", 200, R"({"permission":{"id":1,"revoked":"2026-02-30T00:00:00Z"}})"},
      {"perm/v1/get", 200, R"({"permission":{"id":1,"revoked":1767225600}})"},
      {"perm/v1/get", 200, R"({"permission":{"id":1,"deposit":"many"}})"},
      {"changes/2", 200, R"({"block_height":2})"},
      {"changes/2", 200, R"({"block_height":3,"activity":[]})"},
      {"changes/2", 200, R"({"block_height":2,"next_change_at":2,"activity":[]})"},
      {"changes/2", 200, R"({"block_height":2,"activity":[{"entity_type":"Permission"}]})"},
      {"changes/2", 200, R"({"block_height":2,"activity":[{"entity_id":"1"}]})"}};
  for (const auto& [part, status, body] : kFaults) {
    Spoil(part, status, body);
    EXPECT_TRUE(Fails(follower_->NextStep(cursor_, 2), Code::kUnavailable, part)) << body;
  }
  Spoil("perm/v1/list", 200, "{}");
  EXPECT_TRUE(Fails(follower_->InitialStep(2), Code::kUnavailable, "not a list"));
}

TEST_F(FollowerTest, IndexerThatIsRebuildingIsNotBelieved) {
  indexer_.Publish(0);
  EXPECT_TRUE(Fails(follower_->NextStep(cursor_, 9), Code::kUnavailable, "behind 9"));
  EXPECT_TRUE(Fails(follower_->InitialStep(9), Code::kUnavailable, "behind 9"));
}

TEST_F(FollowerTest, OneFailedRequestIsTriedAgain) {
  indexer_.Publish(7);
  indexer_.SetFault([failed = false](const auto&) mutable -> std::optional<http::Response> {
    if (std::exchange(failed, true)) return std::nullopt;
    return http::Response{.status = 502};
  });
  EXPECT_EQ(Must(follower_->Tip()), 7);
}

TEST_F(FollowerTest, FallbackTakesOverFromAnIndexerThatFailsOrStalls) {
  ScriptedIndexer fallback;
  follower_ = Follow({.base_urls = {indexer_.url(), fallback.url()}});
  for (ScriptedIndexer* each : {&indexer_, &fallback}) {
    each->Write(2, "DID", "did:web:a", {});
    each->Publish(2);
  }
  EXPECT_EQ(Must(follower_->Tip()), 2);
  fallback.Write(3, "DID", "did:web:b", {});
  fallback.Publish(3);
  EXPECT_EQ(Must(follower_->Tip()), 3);
  EXPECT_THAT(Must(follower_->InitialStep(3)).rows.directory, SizeIs(1));

  follower_ = Follow({.base_urls = {indexer_.url(), fallback.url()}});
  Spoil("dd/v1/get", 500, "");
  EXPECT_THAT(Next(2).touched_dids, ElementsAre("did:web:a"));
}

TEST_F(FollowerTest, WebSocketWakesOnConnectingAndOnBlocks) {
  std::counting_semaphore<> wakes(0);
  const auto follower =
      Follow({.base_urls = {indexer_.url()}, .on_wake = [&] { wakes.release(); }});
  ASSERT_TRUE(wakes.try_acquire_for(std::chrono::seconds(60)));
  // The server has noted its listener by the time it answers this.
  Must(follower->Tip());
  indexer_.Publish(1);
  EXPECT_TRUE(wakes.try_acquire_for(std::chrono::seconds(60)));
}

TEST_F(FollowerTest, StopEndsAWaitForASilentIndexer) {
  http::Responder unanswered;
  const auto silent = Must(http::Server::Start({}, [&](const auto&, http::Responder respond) {
    unanswered = std::move(respond);
    stop_.request_stop();
  }));
  const auto follower = Follow({.base_urls = {fmt::format("http://127.0.0.1:{}", silent->port())}});
  EXPECT_TRUE(Fails(follower->Tip(), Code::kUnavailable, "stopping"));
}

}  // namespace
}  // namespace vtr::indexer
