// The files of deploy/monitoring are valid, and fit what the services expose.

#include <regex>

#include "tests/monitoring/fixture.h"

namespace vtr::test {
namespace {

constexpr char kAlerts[] = VTR_SOURCE_DIR "/deploy/monitoring/alerts.yml";
constexpr char kDashboard[] = VTR_SOURCE_DIR "/deploy/monitoring/dashboard.json";
constexpr char kScraping[] = VTR_SOURCE_DIR "/deploy/monitoring/prometheus.yml";
constexpr char kAlertCases[] = VTR_SOURCE_DIR "/tests/monitoring/alerts.test.yml";
constexpr char kManual[] = VTR_SOURCE_DIR "/docs/monitoring.md";

// The first group of each match.
std::set<std::string> Matches(const std::string& text, const char* pattern) {
  const std::regex regex(pattern);
  return {std::sregex_token_iterator(text.begin(), text.end(), regex, 1), {}};
}

std::set<std::string> MetricsIn(const char* file) {
  return Matches(Must(ReadFile(file)), R"(\b((vtr|process)_\w+))");
}

TEST(RulesTest, PrometheusTakesTheExampleConfiguration) {
  EXPECT_TRUE(PromtoolAccepts({"check", "config", kScraping}));
}

TEST(RulesTest, AlertsFireWhenTheyShould) {
  EXPECT_TRUE(PromtoolAccepts({"test", "rules", kAlertCases}));
}

TEST(RulesTest, EveryAlertHasACaseAndIsInTheManual) {
  const auto alerts_in = [](const char* file) {
    return Matches(Must(ReadFile(file)), R"(\b(Vtr\w+))");
  };
  EXPECT_EQ(alerts_in(kAlertCases), alerts_in(kAlerts));
  EXPECT_EQ(alerts_in(kManual), alerts_in(kAlerts));
}

TEST(RulesTest, EveryQueryOfTheDashboardIsPromQl) {
  const json::Value dashboard = Json(Must(ReadFile(kDashboard)));
  json::Array rules;
  for (const json::Value& panel : dashboard["panels"].array()) {
    if (panel["type"] == "row") continue;
    EXPECT_EQ(panel["datasource"]["uid"], "${source}") << panel["title"].string();
    ASSERT_FALSE(panel["targets"].array().empty()) << panel["title"].string();
    for (const std::string& query : Pluck(panel["targets"], "expr")) {
      rules.emplace_back(json::Object{
          {"record", fmt::format("query{}", rules.size())},
          {"expr", std::regex_replace(query, std::regex(R"(\$__rate_interval)"), "1m")}});
    }
  }
  const json::Object group = {{"name", "dashboard"}, {"rules", std::move(rules)}};
  EXPECT_TRUE(PromtoolAccepts({"check", "rules", "/dev/stdin"},
                              json::Write(json::Object{{"groups", json::Array{group}}})));
}

using ExposureTest = MonitoredTest;

TEST_F(ExposureTest, TheServicesExposeAllThatIsAskedOfThemAndAllIsInTheManual) {
  const Actor& shop = network_.AddService("shop");
  Start({{"HISTORY_RETENTION", "1"}});
  resolver_.Resolve(shop.did());
  resolver_.Await("pruning",
                  [&] { return Scrape(kIngestor).names().contains("vtr_pruned_rows_total"); });
  AwaitMetric(kIngestor, "vtr_failing_resources", "", 0);
  resolver_.Await("the first commit to show",
                  [&] { return Scrape(kIngestor)["vtr_last_commit_timestamp_seconds"] > 0; });

  std::set<std::string> series;
  std::set<std::string> families;
  for (const Service service : kServices) {
    const MetricsPage page = Scrape(service);
    EXPECT_TRUE(PromtoolAccepts({"check", "metrics"}, page.text())) << CommandOf(service);
    series.merge(page.names());
    families.merge(Matches(page.text(), R"(# TYPE (\w+))"));
  }
  EXPECT_THAT(series, testing::IsSupersetOf(MetricsIn(kAlerts)));
  EXPECT_THAT(series, testing::IsSupersetOf(MetricsIn(kDashboard)));
  EXPECT_THAT(families, testing::ContainerEq(MetricsIn(kManual)));
  // One program holds all four services, and none may speak for another.
  EXPECT_FALSE(Scrape(kGateway)["vtr_leader"]);
  EXPECT_FALSE(Scrape(kEvaluator).names().contains("vtr_fetches_total"));
}

}  // namespace
}  // namespace vtr::test
