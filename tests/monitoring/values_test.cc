// The metrics of the running services say what happened.

#include "tests/monitoring/fixture.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::Pair;

class ValuesTest : public MonitoredTest {
 protected:
  std::map<std::string, double> FailedFetches() {
    const MetricsPage page = Scrape(kDereferencer);
    std::map<std::string, double> counts;
    for (const char* outcome : {"http_4xx", "http_5xx", "timeout", "dns", "connection", "tls",
                                "refused", "too_large", "overload", "invalid"}) {
      const auto count = page[fmt::format(R"(vtr_fetches_total{{outcome="{}"}})", outcome)];
      if (count.value() > 0) counts[outcome] = *count;
    }
    return counts;
  }
};

TEST_F(ValuesTest, VerdictCountsAreTheNetworks) {
  Actor& shop = network_.AddService("shop");
  const Actor& bank = network_.AddService("bank");
  const Actor& nobody = network_.AddActor("nobody");
  network_.Touch(nobody);
  Start();
  const auto await_counts = [&] {
    std::map<std::string, double> counts = {{"TRUSTED", 0}, {"PARTIAL", 0}, {"UNTRUSTED", 0}};
    for (const std::string& did : {shop.did(), bank.did(), nobody.did(), network_.ecs_dids()[0],
                                   network_.registrar().did()}) {
      ++counts.at(resolver_.Verdict(did));
    }
    for (const auto& [status, count] : counts) {
      AwaitMetric(kIngestor, "vtr_verdicts", '"' + status, count);
    }
    return counts["TRUSTED"];
  };
  const double trusted = await_counts();

  const double assessed = Scrape(kEvaluator).Sum("vtr_assessments_total");
  shop.WithdrawService();
  network_.Touch(shop);
  resolver_.Advance();
  EXPECT_EQ(await_counts(), trusted - 1);
  const MetricsPage evaluator = Scrape(kEvaluator);
  EXPECT_EQ(evaluator["vtr_assessments_total"], assessed + 1);
  EXPECT_EQ(evaluator["vtr_assessment_duration_seconds_count"], assessed + 1);
}

TEST_F(ValuesTest, FetchCountsAreTheHosts) {
  const Actor& shop = network_.AddService("shop");
  Start();
  int64_t requests = 0;
  size_t bytes = 0;
  for (const auto& [url, hits] : web_.AllHits()) {
    requests += hits;
    bytes += hits * web_.Find(url).value().size();
  }
  const MetricsPage page = Scrape(kDereferencer);
  EXPECT_EQ(page[R"(vtr_fetches_total{outcome="ok"})"], requests);
  EXPECT_EQ(page["vtr_fetch_duration_seconds_count"], requests);
  EXPECT_EQ(page["vtr_fetched_bytes_total"], bytes);

  network_.Touch(shop);
  const Hits again = HitsOfNextBlock();
  EXPECT_EQ(Scrape(kDereferencer).Sum("vtr_fetches_total"), requests + again.size());
}

TEST_F(ValuesTest, EachKindOfFailingHostHasItsOutcome) {
  const ReservedPort closed;
  Actor& shop = network_.AddService("shop");
  for (const char* page : {"missing", "broken", "huge", "loop", "plain"}) {
    shop.Link(page, shop.Url(page));
  }
  web_.faults().Set(shop.Url("broken"), {.status = 503});
  web_.Put(shop.Url("huge"), std::string((8 << 20) + 1, ' '));
  web_.faults().Set(shop.Url("loop"), {.status = 302, .location = shop.Url("loop")});
  web_.faults().Set(shop.Url("plain"), {.status = 302, .location = closed.url()});
  shop.Link("closed", "https://127.0.0.1:" + closed.number() + "/vp.json");
  shop.Link("misnamed", fmt::format("https://127.0.0.1:{}/vp.json", web_.port()));
  Start();

  EXPECT_THAT(
      FailedFetches(),
      ElementsAre(Pair("connection", 1), Pair("http_4xx", 1), Pair("http_5xx", 1),
                  Pair("invalid", 1), Pair("refused", 1), Pair("tls", 1), Pair("too_large", 1)));
  AwaitMetric(kIngestor, "vtr_failing_resources", "retrying", 7);
  EXPECT_EQ(Scrape(kIngestor)["vtr_fetch_retries_total"], 0);
  resolver_.Refresh(shop.did());
  EXPECT_EQ(Scrape(kIngestor)["vtr_fetch_retries_total"], 7);
}

TEST_F(ValuesTest, ASilentHostIsATimeout) {
  web_.faults().Set("", {.delay = absl::Hours(1)});
  Start({{"FETCH_TIMEOUT", "250ms"}});
  EXPECT_THAT(FailedFetches(), ElementsAre(testing::Key("timeout")));
}

TEST_F(ValuesTest, AnAddressThatTheGuardForbidsIsRefused) {
  Start({{"FETCH_ALLOW_CIDRS", ""}});
  EXPECT_THAT(FailedFetches(), ElementsAre(testing::Key("refused")));
}

TEST_F(ValuesTest, LagAndTheQueueGrowWithoutAnEvaluatorAndFallWithOne) {
  Start();
  const auto start = static_cast<double>(network_.ledger().height());
  resolver_.Stop(kEvaluator);
  AwaitMetric(kIngestor, "vtr_workers", "evaluator", 0);
  network_.AddService("shop");
  network_.Commit(/*empty_blocks=*/4);
  AwaitMetric(kIngestor, "vtr_block_lag", network_.ledger().id(), 5);
  AwaitMetric(kGateway, "vtr_served_block_lag", network_.ledger().id(), 5);
  resolver_.Await("a task to wait",
                  [&] { return Scrape(kIngestor)[R"(vtr_queue_depth{queue="assess"})"] > 0; });
  EXPECT_EQ(Scrape(kIngestor).Sum("vtr_block_height"), start);

  Launch(kEvaluator);
  AwaitMetric(kIngestor, "vtr_block_height", "", start + 5);
  AwaitMetric(kIngestor, "vtr_block_lag", "", 0);
  AwaitMetric(kIngestor, "vtr_queue_depth", "", 0);
  AwaitMetric(kIngestor, "vtr_workers", "", 2);
  AwaitMetric(kGateway, "vtr_served_block_height", "", start + 5);
}

TEST_F(ValuesTest, AnIndexerThatFailsIsDown) {
  Start();
  AwaitMetric(kIngestor, "vtr_indexer_up", "", 1);
  network_.indexer().faults().Set("", {.status = 500});
  network_.Commit();
  AwaitMetric(kIngestor, "vtr_indexer_up", "", 0);
  network_.indexer().faults().ClearAll();
  AwaitMetric(kIngestor, "vtr_indexer_up", "", 1);
}

TEST_F(ValuesTest, RequestsAreCountedByRouteAndCodeAndNeverByTheClientsText) {
  const Actor& shop = network_.AddService("shop");
  Start();
  for (int i = 0; i < 3; ++i) resolver_.Resolve(shop.did());
  EXPECT_EQ(resolver_.TryResolve("did:web:stranger.example").status, 404);
  EXPECT_EQ(resolver_.Get("/stranger").status, 404);

  AwaitMetric(kGateway, "vtr_request_duration_seconds_count", "/v1/trust/resolve", 4);
  AwaitMetric(kGateway, "vtr_requests_total", "/v1/trust/resolve", 4);
  const MetricsPage page = Scrape(kGateway);
  EXPECT_EQ(page.Sum("vtr_requests_total", {"/v1/trust/resolve", R"(code="200")"}), 3);
  EXPECT_THAT(page.text(), testing::Not(testing::HasSubstr("stranger")));
}

}  // namespace
}  // namespace vtr::test
