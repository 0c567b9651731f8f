#pragma once

#include <array>

#include "tests/harness/system_test.h"
#include "tests/monitoring/page.h"

namespace vtr::test {

// A resolver whose services each have a known port for metrics and health.
class MonitoredTest : public SystemTest {
 protected:
  using enum Service;

  Api& At(Service service) {
    return service == kGateway ? resolver_ : monitors_.at(static_cast<size_t>(service));
  }
  MetricsPage Scrape(Service service) { return MetricsPage::Of(At(service)); }

  void Launch(Service service) {
    if (service != kGateway) resolver_.Configure({{"METRICS_PORT", At(service).port().number()}});
    resolver_.Launch(service);
  }

  // As Resolver::Start.
  void Start(const Environment& changes = {}) {
    network_.Commit(/*empty_blocks=*/1);
    resolver_.Configure(changes);
    for (const Service service : kServices) Launch(service);
    resolver_.AwaitSync();
  }

  // Until the series of that name, whose labels hold `part`, add up to `value`.
  void AwaitMetric(Service service, std::string_view name, std::string_view part, double value) {
    resolver_.Await(fmt::format("{} with {} to be {}", name, part, value), [&] {
      const MetricsPage page = Scrape(service);
      return page.names().contains(std::string(name)) && page.Sum(name, {part}) == value;
    });
  }

  void ExpectOnlyJsonInTheLog() {
    const std::string text = resolver_.log();
    std::set<std::string> services;
    // A service may be in the middle of the last line.
    for (const std::string_view line : Split({text.data(), text.rfind('\n')}, '\n')) {
      const Result<json::Value> entry = json::Parse(line);
      ASSERT_TRUE(entry.ok()) << line;
      EXPECT_TRUE(ParseTime((*entry)["time"].string())) << line;
      EXPECT_NE((*entry)["message"].string(), "") << line;
      services.insert((*entry)["service"].string());
    }
    EXPECT_THAT(services, testing::ElementsAre("dereferencer", "evaluator", "gateway", "ingestor"));
  }

 private:
  std::array<Api, 3> monitors_;
};

}  // namespace vtr::test
