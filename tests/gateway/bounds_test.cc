// Every queue and list of waiters has an end.
#include <gmock/gmock.h>

#include <future>
#include <latch>

#include "services/gateway/core/change_cursor.h"
#include "services/gateway/core/changes.h"
#include "services/gateway/core/pool.h"
#include "services/gateway/core/refresher.h"
#include "services/gateway/core/refusals.h"
#include "tests/support/results.h"

namespace vtr::gateway {
namespace {

constexpr char kNoDatabase[] = "host=/nonexistent";

std::future<Status> Submit(Pool& pool, const std::function<void()>& work = [] {}) {
  const auto outcome = std::make_shared<std::promise<Status>>();
  pool.Submit({[=](store::Database&) {
                 work();
                 outcome->set_value({});
               },
               [=](const Error& error) { outcome->set_value(error); }});
  return outcome->get_future();
}

TEST(PoolTest, RefusesAJobWhenTheQueueIsFull) {
  std::latch started(1);
  std::latch released(1);
  Pool pool(kNoDatabase, {.threads = 1, .waiting_jobs = 1, .longest_wait = absl::Hours(1)});
  Submit(pool, [&] {
    started.count_down();
    released.wait();
  });
  started.wait();
  std::future<Status> queued = Submit(pool);

  EXPECT_TRUE(test::Fails(Submit(pool).get(), Code::kUnavailable, "overloaded"));
  released.count_down();
  EXPECT_TRUE(queued.get().ok());
  EXPECT_TRUE(Submit(pool).get().ok());
}

TEST(PoolTest, AJobThatThrowsIsStillAnswered) {
  Pool pool(kNoDatabase, {.threads = 1, .longest_wait = absl::Hours(1)});
  EXPECT_TRUE(test::Fails(Submit(pool, [] { throw std::runtime_error("oops"); }).get(),
                          Code::kInternal, "oops"));
}

TEST(CoreBoundsTest, OnlySoManyMayWaitForAHeight) {
  std::atomic<int> overloaded = 0;
  Core core({.database_url = kNoDatabase});
  for (int i = 0; i < kMostHeightWaits + 3; ++i) {
    core.Read(
        {.min_height = 1}, [](Reader&) {},
        [&](const Error& error) { overloaded += error == Overloaded() ? 1 : 0; });
  }
  EXPECT_EQ(overloaded, 3);
}

TEST(CoreBoundsTest, OnlySoManyMayWatch) {
  Core core({.database_url = kNoDatabase});
  const WatchRequest request = {.after = ChangeCursor{{.revision = 1}}.Format()};
  std::vector<std::unique_ptr<Watch>> watches(kMostWatches);
  for (auto& watch : watches) watch = test::Must(Watch::Start(core, request));

  EXPECT_TRUE(test::Fails(Watch::Start(core, request), Code::kUnavailable, "subscribers"));
  watches.pop_back();
  EXPECT_TRUE(Watch::Start(core, request).ok());
}

TEST(RefresherBoundsTest, OnlySoManyMayBePendingWhateverTheRate) {
  Refresher refresher(1'000'000, absl::Hours(1), [](const bus::v1::ToLeader&) {});
  std::vector<Error> refusals;
  for (size_t i = 0; i <= Refresher::kMostPending; ++i) {
    refresher.Request(fmt::format("did:example:{}", i),
                      [&](const Status& status) { refusals.push_back(status.error()); });
  }
  EXPECT_THAT(refusals, testing::ElementsAre(Overloaded()));

  refresher.Abandon(Stopping());
  EXPECT_EQ(std::ranges::count(refusals, Stopping()), Refresher::kMostPending);
}

}  // namespace
}  // namespace vtr::gateway
