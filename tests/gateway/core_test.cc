#include <gmock/gmock.h>

#include "services/gateway/core/cache.h"
#include "services/gateway/core/refresher.h"
#include "services/gateway/core/snapshot.h"
#include "tests/support/results.h"

namespace vtr::gateway {
namespace {

constexpr absl::Time kNoon = absl::FromUnixSeconds(1'800'000'000);

TEST(CacheTest, AnEntryHoldsUntilOneOfItsMarksChanges) {
  Cache cache(1 << 20, 10);
  cache.Put("answer", {10, {.marks = {1, 2}}}, 0);

  cache.Invalidate(std::vector<store::Mark>{3}, 11);
  EXPECT_NE(cache.Find("answer", 11, kNoon), nullptr);
  cache.Invalidate(std::vector<store::Mark>{2}, 12);
  EXPECT_EQ(cache.Find("answer", 12, kNoon), nullptr);
}

TEST(CacheTest, AnEntryThatArrivesAfterItsInvalidationIsNotServed) {
  Cache cache(1 << 20, 10);
  cache.Invalidate(std::vector<store::Mark>{1}, 11);
  cache.Put("slow", {10, {.marks = {1}}}, 0);

  EXPECT_EQ(cache.Find("slow", 11, kNoon), nullptr);
}

TEST(CacheTest, AnOlderReaderNeverSeesANewerValue) {
  Cache cache(1 << 20, 10);
  cache.Invalidate(std::vector<store::Mark>{1}, 11);
  cache.Put("changed", {11, {.marks = {1}}}, 0);
  cache.Put("same", {11, {.marks = {2}}}, 0);

  EXPECT_EQ(cache.Find("changed", 10, kNoon), nullptr);
  EXPECT_NE(cache.Find("same", 10, kNoon), nullptr);
  EXPECT_EQ(cache.Find("same", 9, kNoon), nullptr);
}

TEST(CacheTest, AnEntryEndsWithItsTime) {
  Cache cache(1 << 20, 1);
  cache.Put("answer", {1, {.good_until = kNoon}}, 0);

  EXPECT_NE(cache.Find("answer", 1, kNoon - absl::Milliseconds(1)), nullptr);
  EXPECT_EQ(cache.Find("answer", 1, kNoon), nullptr);
}

TEST(MomentTest, IsAHeightOrATime) {
  EXPECT_EQ(test::Must(ParseMoment("42")).height, 42);
  EXPECT_EQ(test::Must(ParseMoment("2026-01-01T02:00:00 02:00")).time,
            ParseTime("2026-01-01T00:00:00Z"));
  for (const char* text : {"", "-1", "1.5", "yesterday", "2026-01-01", "2026-02-30T00:00:00Z"}) {
    EXPECT_TRUE(test::Fails(ParseMoment(text), Code::kInvalid, "at must be")) << text;
  }
}

TEST(TokenBucketTest, LetsABurstThroughAndThenItsRate) {
  TokenBucket bucket(2, 0.5);
  bucket.Take(kNoon);
  bucket.Take(kNoon);

  EXPECT_FALSE(bucket.HasToken(kNoon + absl::Seconds(1)));
  EXPECT_TRUE(bucket.HasToken(kNoon + absl::Seconds(2)));
}

TEST(RefresherTest, AnswersOnlyOnceTheResultIsVisible) {
  bus::v1::RefreshDone answer;
  Refresher refresher(60, absl::Hours(1), [&](const bus::v1::ToLeader& message) {
    answer.set_id(message.refreshes(0).id());
  });
  int done = 0;
  refresher.Request("did:web:a.example",
                    [&](const Status& status) { done += status.ok() ? 1 : 100; });
  answer.set_revision(8);

  refresher.Tick(7);
  refresher.Hear(answer);
  refresher.Tick(7);
  EXPECT_EQ(done, 0);
  refresher.Tick(8);
  refresher.Tick(9);
  EXPECT_EQ(done, 1);
}

}  // namespace
}  // namespace vtr::gateway
