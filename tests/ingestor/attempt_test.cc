#include "services/ingestor/attempt.h"

#include <gtest/gtest.h>

namespace vtr::ingestor {
namespace {

using Kind = Attempt::Kind;

constexpr store::FetchTimers kTimers = {.cache_ttl = absl::Hours(2),
                                        .retry_interval = absl::Hours(24),
                                        .retry_window = absl::Hours(60)};

absl::Time Hour(int hour) { return absl::FromUnixSeconds(1'800'000'000) + absl::Hours(hour); }

store::Resource After(const store::Resource* before, Kind kind, int hour, int started = -1) {
  const Attempt attempt{.kind = kind,
                        .link = {.urls = {"https://a.example/"}},
                        .started_at = Hour(started < 0 ? hour : started),
                        .document = kind == Kind::kFetched ? "copy " + std::to_string(hour) : "",
                        .error = kind == Kind::kFetched ? "" : "it failed"};
  return Apply(before, attempt, kTimers, Hour(hour));
}

store::Resource Good() { return After(nullptr, Kind::kFetched, 0); }

TEST(AttemptTest, APassingFailureKeepsTheCopyAndWaitsTheRetryInterval) {
  const store::Resource good = Good();
  EXPECT_EQ(good.due_at, Hour(2));

  const store::Resource failing = After(&good, Kind::kPassingFailure, 2);
  EXPECT_EQ(failing.document, "copy 0");
  EXPECT_EQ(failing.due_at, Hour(26));
}

TEST(AttemptTest, ALastingFailureDropsTheCopyAtOnce) {
  const store::Resource good = Good();
  const store::Resource gone = After(&good, Kind::kLastingFailure, 2);

  EXPECT_EQ(gone.document, "");
  EXPECT_EQ(gone.due_at, Hour(26));
}

TEST(AttemptTest, TheWindowEndsTheCopyAndTheTriesUntilSomethingRevivesThem) {
  store::Resource resource = Good();
  for (const int hour : {2, 26, 50}) resource = After(&resource, Kind::kPassingFailure, hour);
  EXPECT_EQ(resource.due_at, Hour(62));

  resource = After(&resource, Kind::kLapsed, 62);
  EXPECT_EQ(resource.document, "");
  EXPECT_EQ(resource.due_at, absl::InfiniteFuture());

  EXPECT_EQ(After(&resource, Kind::kPassingFailure, 100).due_at, Hour(124));
  EXPECT_EQ(After(&resource, Kind::kFetched, 100).failing_since, std::nullopt);
}

TEST(AttemptTest, AStrangersDeadlineDoesNotPutOffTheNextTry) {
  const store::Resource good = Good();

  EXPECT_EQ(After(&good, Kind::kOutOfBudget, 1).due_at, Hour(2));
}

TEST(AttemptTest, ASlowOldTryDoesNotUndoANewerOne) {
  const store::Resource newer = After(nullptr, Kind::kLastingFailure, 5);

  EXPECT_EQ(After(&newer, Kind::kFetched, 6, 4).document, "");
}

}  // namespace
}  // namespace vtr::ingestor
