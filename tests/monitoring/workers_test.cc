// The health of the services, and how the workers bear a database that fails under them.

#include "tests/harness/fragile_postgres.h"
#include "tests/monitoring/fixture.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

class WorkersTest : public MonitoredTest {
 protected:
  static constexpr Service kWorkers[] = {kDereferencer, kEvaluator};

  void AwaitReady(Service service) {
    resolver_.Await("readiness", [&] { return At(service).IsReady(); });
  }

  void AwaitNotReady(Service service, std::string_view words) {
    resolver_.Await(words, [&] {
      const Reply reply = At(service).Get("/v1/health/ready");
      return reply.status == 503 && reply.body["message"].string().find(words) != std::string::npos;
    });
    EXPECT_EQ(At(service).Get("/v1/health").status, 200);
  }

  // Until the connection ends.
  static void BlockWrites(store::Database& connection, std::string_view table) {
    Must(connection.RunScript(fmt::format(
        "SET idle_in_transaction_session_timeout = 0; BEGIN; LOCK {} IN SHARE MODE", table)));
  }

  void AwaitBlockedWrite(const std::string& url, Service worker) {
    store::Database observer(url, "test");
    const std::string name = fmt::format("vtr {}", CommandOf(worker));
    resolver_.Await("a blocked write", [&] {
      constexpr std::string_view kSql = R"(
        SELECT FROM pg_stat_activity WHERE application_name = $1::text AND wait_event_type = 'Lock')";
      return !Must(observer.Query(kSql, {name})).empty();
    });
  }
};

TEST_F(WorkersTest, AreAliveFromTheStartAndReadyOnlyWithADatabaseAndALeader) {
  const ReservedPort closed;
  resolver_.Configure({{"DATABASE_URL", "postgresql://127.0.0.1:" + closed.number() + "/vtr"}});
  for (const Service worker : kWorkers) Launch(worker);
  for (const Service worker : kWorkers) AwaitNotReady(worker, "PostgreSQL");
  for (const Service worker : kWorkers) resolver_.Stop(worker);

  resolver_.Configure({{"DATABASE_URL", resolver_.database().url()}});
  for (const Service worker : kWorkers) Launch(worker);
  for (const Service worker : kWorkers) AwaitNotReady(worker, "no ingestor has prepared");
  Launch(kIngestor);
  for (const Service worker : kWorkers) AwaitReady(worker);
  resolver_.Kill(kIngestor);
  for (const Service worker : kWorkers) AwaitNotReady(worker, "no leading ingestor");
}

TEST_F(WorkersTest, ATakenPortStopsTheStartAndIsNamed) {
  ReservedPort taken;
  taken.Occupy();
  const Environment settings =
      With(network_.Settings(), {{"DATABASE_URL", resolver_.database().url()},
                                 {"METRICS_PORT", taken.number()},
                                 {"LOG_LEVEL", "error"}});
  for (const Service service : {kIngestor, kDereferencer, kEvaluator}) {
    const Transcript output;
    EXPECT_NE(Program({VTR_PROGRAM, CommandOf(service)}, settings, output).Wait(), 0);
    EXPECT_THAT(Json(output.text())["message"].string(),
                testing::AllOf(HasSubstr("METRICS_PORT"), HasSubstr(taken.number())));
  }
}

TEST_F(WorkersTest, FinishTheirTasksAfterTheDatabaseEndsUnderThem) {
  FragilePostgres postgres;
  Start({{"DATABASE_URL", postgres.url()}, {"LOG_LEVEL", "debug"}});
  for (const Service worker : kWorkers) {
    store::Database blocker(postgres.url(), "test");
    BlockWrites(blocker, worker == kDereferencer ? "document" : "credential_fact");
    const Actor& shop = network_.AddService(fmt::format("shop-of-{}", CommandOf(worker)));
    network_.Commit();
    AwaitBlockedWrite(postgres.url(), worker);
    // An immediate shutdown also sends each client a warning, which must not reach the log raw.
    worker == kDereferencer ? postgres.Quit() : postgres.Crash();
    resolver_.AwaitVerdict(shop.did(), "TRUSTED");
    AwaitReady(worker);
  }
  EXPECT_EQ(Scrape(kIngestor).Sum("vtr_tasks_set_aside_total"), 0);
  ExpectOnlyJsonInTheLog();
}

TEST_F(WorkersTest, AnIngestorThatLosesTheDatabaseStopsReportingHeights) {
  FragilePostgres postgres;
  Relay relay(postgres.socket_path());
  Start({{"DATABASE_URL", FragilePostgres::UrlThrough(relay)}});
  AwaitMetric(kIngestor, "vtr_block_lag", "", 0);

  relay.Set(Relay::State::kResetting);
  AwaitMetric(kIngestor, "vtr_leader", "", 0);
  resolver_.Await("the heights to go",
                  [&] { return !Scrape(kIngestor).names().contains("vtr_block_height"); });
  AwaitMetric(kGateway, "vtr_database_up", "", 0);
  for (const Service worker : kWorkers) AwaitNotReady(worker, "PostgreSQL");

  relay.Set(Relay::State::kOpen);
  AwaitMetric(kIngestor, "vtr_block_lag", "", 0);
  AwaitMetric(kGateway, "vtr_database_up", "", 1);
  for (const Service worker : kWorkers) AwaitReady(worker);
  ExpectOnlyJsonInTheLog();
}

TEST_F(WorkersTest, LargeDocumentsThatOutrunTheDatabaseArePutOffAndNotLost) {
  Start();
  std::vector<const Actor*> shops;
  for (int i = 0; i < 12; ++i) {
    shops.push_back(&network_.AddService(fmt::format("shop-{}", i)));
    const std::string url = shops.back()->document_url();
    web_.Put(url, web_.Find(url).value() + std::string(7 << 20, ' '));
  }
  {
    store::Database blocker(resolver_.database().url(), "test");
    BlockWrites(blocker, "document");
    network_.Commit();
    resolver_.Await("a document to be put off",
                    [&] { return Scrape(kDereferencer)["vtr_fetches_put_off_total"] > 0; });
  }
  resolver_.AwaitSync();
  for (const Actor* shop : shops) EXPECT_EQ(VerdictOf(*shop), "TRUSTED");
}

TEST_F(WorkersTest, LogFormatCanAskForText) {
  resolver_.Configure({{"LOG_FORMAT", "text"}});
  Launch(kEvaluator);
  resolver_.Await("a line", [&] { return resolver_.log().ends_with('\n'); });
  EXPECT_THAT(resolver_.log(), HasSubstr("Z info    evaluator    metrics and health are on port"));
}

}  // namespace
}  // namespace vtr::test
