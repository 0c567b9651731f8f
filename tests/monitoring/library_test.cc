// lib/metrics, in this process.

#include <gmock/gmock.h>

#include <atomic>
#include <thread>

#include "lib/base/log.h"
#include "lib/metrics/metrics.h"
#include "lib/metrics/worker_monitor.h"
#include "tests/harness/program.h"
#include "tests/monitoring/page.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;
using testing::Not;

MetricsPage Rendered() { return MetricsPage(metrics::Render()); }

uint16_t NumberOf(const ReservedPort& port) {
  return static_cast<uint16_t>(ParseInt(port.number()).value());
}

TEST(MetricsTest, AMetricIsNotShownUntilItIsUsed) {
  const metrics::Counter counter("unused_total", "Things.");
  EXPECT_THAT(metrics::Render(), Not(HasSubstr("unused_total")));
  counter.Add(0);
  EXPECT_EQ(Rendered()["unused_total"], 0);
}

TEST(MetricsTest, CountsFromManyThreadsAddUpWhileAGaugeIsClearedAndRead) {
  const metrics::Counter counter("busy_total", "Things.", {"kind"});
  const metrics::Gauge gauge("busy", "Things.");
  std::vector<std::jthread> threads(4);
  for (std::jthread& thread : threads) {
    thread = std::jthread([&] {
      for (int i = 0; i < 1000; ++i) {
        counter.With({i % 4 == 0 ? "rare" : "common"}).Add();
        gauge.Set(i);
        gauge.Clear();
        if (i % 100 == 0) metrics::Render();
      }
    });
  }
  threads.clear();
  EXPECT_EQ(Rendered()[R"(busy_total{kind="rare"})"], 1000);
  EXPECT_EQ(Rendered()[R"(busy_total{kind="common"})"], 3000);
}

TEST(MetricsTest, AClearedGaugeIsGoneUntilItIsSetAgain) {
  const metrics::Gauge gauge("height", "Blocks.", {"registry"});
  const metrics::Gauge::Series kept = gauge.With({"a"});
  kept.Set(123'456'789'012);
  kept.Add(-2);
  gauge.With({"b"}).Set(2);
  EXPECT_EQ(Rendered()[R"(height{registry="a"})"], 123'456'789'010);

  gauge.Clear();
  EXPECT_FALSE(Rendered().names().contains("height"));
  kept.Set(7);
  EXPECT_EQ(Rendered().Sum("height"), 7);
}

TEST(MetricsTest, AHistogramCountsSecondsAndItsSumNeverFalls) {
  const metrics::Histogram histogram("wait_seconds", "Waits.");
  for (const int milliseconds : {-5000, 250, 3000}) {
    histogram.Observe(absl::Milliseconds(milliseconds));
  }
  const MetricsPage page = Rendered();
  EXPECT_EQ(page[R"(wait_seconds_bucket{le="1"})"], 2);
  EXPECT_EQ(page[R"(wait_seconds_bucket{le="5"})"], 3);
  EXPECT_EQ(page["wait_seconds_sum"], 3.25);
}

TEST(MetricsTest, NoLabelValueBreaksThePage) {
  metrics::Counter("odd_total", "Things.", {"text"}).With({"\"} 1\nforged{a=\"\\\xff"}).Add();
  EXPECT_FALSE(Rendered().names().contains("forged"));
  EXPECT_TRUE(PromtoolAccepts({"check", "metrics"}, metrics::Render()));
}

TEST(MetricsTest, TellsOfTheProcess) {
  const MetricsPage before = Rendered();
  EXPECT_EQ(before.Sum("vtr_build_info", {"version="}), 1);
  EXPECT_GT(before["process_cpu_seconds_total"], 0);
  EXPECT_GT(before["process_resident_memory_bytes"], 1 << 20);
  const ReservedPort one_more_socket;
  EXPECT_EQ(Rendered()["process_open_fds"], before["process_open_fds"].value() + 1);
}

TEST(MonitorTest, StaysAliveWhileItIsNotReadyAndSaysWhyWithoutSecrets) {
  log::Configure("test", log::Level::kWarn, log::Format::kAuto, {"hunter2"});
  Api api;
  std::atomic<bool> ready = false;
  const auto monitor = Must(metrics::Monitor::Start("127.0.0.1", NumberOf(api.port()), [&] {
    return ready ? Status() : Fail(Code::kUnavailable, "hunter2 is refused");
  }));
  EXPECT_EQ(api.Get("/v1/health").status, 200);
  const Reply refusal = api.Get("/v1/health/ready");
  EXPECT_EQ(refusal.status, 503);
  EXPECT_EQ(refusal.body["message"], "*** is refused");
  EXPECT_EQ(MetricsPage::Of(api)["vtr_ready"], 0);

  ready = true;
  EXPECT_TRUE(api.IsReady());
  EXPECT_EQ(MetricsPage::Of(api)["vtr_ready"], 1);
  EXPECT_EQ(api.Get("/metrics").header("content-type"), metrics::kContentType);
  EXPECT_EQ(api.Get("/").status, 404);
  EXPECT_EQ(api.Post("/metrics", json::Object{}).status, 405);
}

TEST(MonitorTest, AWorkerWhoseDatabaseCheckHangsStopsBeingReady) {
  Api api;
  std::atomic<bool> frozen = false;
  const auto monitor = Must(metrics::WorkerMonitor::Start("127.0.0.1", NumberOf(api.port()), [&] {
    frozen.wait(true);
    return Status();
  }));
  const auto becomes = [&](const json::Value& message) {
    return Eventually([&] {
      monitor->HeardFromLeader();
      return api.Get("/v1/health/ready").body["message"] == message;
    });
  };
  EXPECT_TRUE(becomes({}));
  frozen = true;
  EXPECT_TRUE(becomes("PostgreSQL does not answer"));
  frozen = false;
  frozen.notify_all();
  EXPECT_TRUE(becomes({}));
}

}  // namespace
}  // namespace vtr::test
