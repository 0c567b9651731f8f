#include <gtest/gtest.h>

#include <filesystem>
#include <random>
#include <thread>

#include "lib/base/file.h"
#include "lib/base/lru_cache.h"
#include "lib/base/result.h"
#include "lib/base/stop.h"
#include "lib/base/time.h"
#include "tests/support/results.h"

namespace vtr {
namespace {

using test::Fails;
using test::IsOk;
using test::Must;

TEST(TimeTest, ReadsOffsetsAndFractions) {
  EXPECT_EQ(ParseTime("1970-01-02T00:00:00Z"), absl::FromUnixSeconds(86'400));
  EXPECT_EQ(ParseTime("1970-01-01t01:30:00+01:30"), absl::UnixEpoch());
  EXPECT_EQ(ParseTime("1969-12-31T19:00:00.25-05:00"), absl::FromUnixMillis(250));
  EXPECT_EQ(ParseTime("1970-01-01T00:00:00.1234567899999z"), absl::FromUnixNanos(123'456'789));
  EXPECT_EQ(ParseTime("2016-12-31T23:59:60Z"), ParseTime("2017-01-01T00:00:00Z"));
  EXPECT_TRUE(ParseTime("2024-02-29T00:00:00Z"));
}

TEST(TimeTest, RefusesImpossibleAndIncompleteTimes) {
  for (const char* bad : {"", "2026-01-01", "2026-01-01T00:00:00", "2026-01-01 00:00:00Z",
                          "2026-02-29T00:00:00Z", "2026-13-01T00:00:00Z", "2026-01-00T00:00:00Z",
                          "2026-01-01T24:00:00Z", "2026-01-01T00:60:00Z", "2026-01-01T00:00:61Z",
                          "2026-01-01T00:00:00.Z", "2026-01-01T00:00:00+24:00",
                          "2026-01-01T00:00:00+0100", "2026-01-01T00:00:00Z ", "infinite-future"}) {
    EXPECT_FALSE(ParseTime(bad)) << bad;
  }
}

TEST(TimeTest, WritesUtcThatReadsBack) {
  EXPECT_EQ(vtr::FormatTime(absl::FromUnixMicros(-1)), "1969-12-31T23:59:59.999Z");
  EXPECT_EQ(FormatSeconds(absl::FromUnixMillis(61'999)), "1970-01-01T00:01:01Z");
  std::mt19937_64 random(1);
  std::uniform_int_distribution<int64_t> years_0_to_9999(-62'167'219'200'000, 253'402'300'799'999);
  for (int round = 0; round < 1000; ++round) {
    const absl::Time time = absl::FromUnixMillis(years_0_to_9999(random));
    EXPECT_EQ(ParseTime(vtr::FormatTime(time)), time);
  }
  const absl::Time now = Now();
  EXPECT_EQ(ParseTime(vtr::FormatTime(now)), now);
}

TEST(LruCacheTest, DropsTheLeastRecentlyUsedUntilTheCostFits) {
  LruCache<int> cache(10);
  cache.Put("a", 1, 4);
  const auto held = cache.Put("b", 2, 3);
  cache.Put("c", 3, 3);
  EXPECT_EQ(*cache.Find("a"), 1);
  cache.Put("d", 4, 6);
  EXPECT_TRUE(cache.Find("a") && cache.Find("d"));
  EXPECT_FALSE(cache.Find("b") || cache.Find("c"));
  EXPECT_EQ(*held, 2);
}

TEST(LruCacheTest, ReplacingAValueFreesItsCost) {
  LruCache<int> cache(10);
  cache.Put("a", 1, 5);
  cache.Put("b", 2, 5);
  cache.Put("b", 3, 5);
  EXPECT_TRUE(cache.Find("a"));
  EXPECT_EQ(*cache.Find("b"), 3);
}

TEST(LruCacheTest, AValueTooLargeToKeepLeavesNoStaleOneAndEvictsNoOther) {
  LruCache<int> cache(10);
  cache.Put("a", 1, 1);
  cache.Put("b", 2, 1);
  EXPECT_EQ(*cache.Put("a", 3, 11), 3);
  EXPECT_FALSE(cache.Find("a"));
  EXPECT_TRUE(cache.Find("b"));
}

TEST(LruCacheTest, ThreadsFindWhatWasPutUnderTheKey) {
  LruCache<std::string> cache(8);
  std::vector<std::jthread> threads;
  for (int seed = 0; seed < 4; ++seed) {
    threads.emplace_back([&cache, seed] {
      std::mt19937 random(seed);
      for (int round = 0; round < 2000; ++round) {
        const std::string key = std::to_string(random() % 16);
        const auto found = cache.Find(key);
        EXPECT_EQ(*(found ? found : cache.Put(key, key, 1)), key);
      }
    });
  }
}

Result<std::unique_ptr<int>> Half(int number) {
  if (number % 2 != 0) return Fail(Code::kInvalid, "{} is odd", number);
  return std::make_unique<int>(number / 2);
}

Status CheckDivisibleByFour(int number) {
  ASSIGN_OR_RETURN(const std::unique_ptr<int> half, Half(number));
  RETURN_IF_ERROR(Half(*half));
  return {};
}

TEST(ResultTest, TheFirstErrorIsPassedUp) {
  EXPECT_TRUE(IsOk(CheckDivisibleByFour(8)));
  EXPECT_TRUE(Fails(CheckDivisibleByFour(7), Code::kInvalid, "7 is odd"));
  EXPECT_TRUE(Fails(CheckDivisibleByFour(6), Code::kInvalid, "3 is odd"));
}

TEST(FileTest, KeepsBytesUnchangedAndNamesAMissingPath) {
  const std::string path = fmt::format("{}vtr-file-test-{}", testing::TempDir(), getpid());
  const std::string bytes = std::string(40'000, '\0') + "\r\n\xFF";
  ASSERT_TRUE(IsOk(WriteFile(path, bytes)));
  EXPECT_EQ(Must(ReadFile(path)), bytes);
  std::filesystem::remove(path);
  EXPECT_TRUE(Fails(ReadFile(path), Code::kNotFound, path));
  EXPECT_TRUE(Fails(WriteFile(path + "/below", ""), Code::kNotFound, path));
}

TEST(StopTest, OnlyAStopEndsAnEndlessSleep) {
  std::stop_source source;
  EXPECT_TRUE(Sleep(absl::Milliseconds(1), source.get_token()));
  const std::jthread stopper([&] {
    absl::SleepFor(absl::Milliseconds(20));
    source.request_stop();
  });
  EXPECT_FALSE(Sleep(absl::InfiniteDuration(), source.get_token()));
}

}  // namespace
}  // namespace vtr
