// Requests that pile up, are cancelled, or are under way at SIGTERM.
#include <set>

#include "tests/gateway_faults/gateway.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

class LoadTest : public GatewayTest {
 protected:
  LoadTest() {
    resolver_.Start();
    gateway_.AwaitSync(network_);
    grpc_.Ask("GetStatus");
  }

  const std::string url_ = resolver_.database().url();
  Gateway gateway_{url_};
  GrpcClient& grpc_ = gateway_.grpc();
};

TEST_F(LoadTest, ASlowDatabaseShedsTheQueueWhileTheCacheStillAnswers) {
  ASSERT_EQ(gateway_.Verdict(shop_.did()), "TRUSTED");
  TableLock lock(url_, "listing");
  std::vector<GrpcClient::CallId> calls(100);
  for (auto& call : calls) call = grpc_.Start("ListServices", {});
  AwaitBlockedReads(url_, 8);
  EXPECT_EQ(gateway_.Verdict(shop_.did()), "TRUSTED");

  std::set<std::string> codes;
  for (const auto call : calls) codes.insert(grpc_.Finish(call).code);
  EXPECT_THAT(codes, testing::ElementsAre("RESOURCE_EXHAUSTED", "UNAVAILABLE"));
  lock.Release();
  EXPECT_EQ(grpc_.Try("ListServices").code, "OK");
}

TEST_F(LoadTest, ACancelledCallStopsItsStatement) {
  TableLock lock(url_, "listing");
  // A time limit would end this one first.
  const auto kept = grpc_.Start("ListServices", {});
  const std::vector<int64_t> backends = AwaitBlockedReads(url_, 1);
  const auto cancelled = grpc_.Start("ListServices", {});
  AwaitBlockedReads(url_, 2);

  grpc_.Cancel(cancelled);
  EXPECT_EQ(AwaitBlockedReads(url_, 1), backends);
  lock.Release();
  EXPECT_EQ(grpc_.Finish(kept).code, "OK");
}

TEST_F(LoadTest, SigtermLetsAnswersFinishAndEndsWaitsWith503) {
  web_.ResetHits();
  web_.faults().Set(shop_.Url(""), {.delay = absl::Hours(1)});
  std::future<Reply> endless = gateway_.StartRefresh(shop_.did());
  gateway_.Await("the fetch", [&] { return web_.hits(shop_.document_url()) > 0; });
  const auto watch = grpc_.Watch();
  TableLock lock(url_, "listing");
  const auto call = grpc_.Start("ListServices", {});
  std::future<Reply> query =
      gateway_.StartPost("/graphql", json::Object{{"query", "{ services { totalCount } }"}});
  AwaitBlockedReads(url_, 2);

  gateway_.program().Signal(SIGTERM);
  EXPECT_EQ(grpc_.Finish(watch).code, "UNAVAILABLE");
  lock.Release();
  EXPECT_EQ(grpc_.Finish(call).code, "OK");
  EXPECT_GT(query.get().body["data"]["services"]["totalCount"].integer(), 0);
  const Reply refused = endless.get();
  EXPECT_THAT(refused, IsToldToRetry());
  EXPECT_THAT(refused.body["message"].string(), HasSubstr("stopping"));
  EXPECT_EQ(gateway_.program().Wait(), 0);
}

TEST_F(LoadTest, MetricsCountEachApiUnderFixedLabels) {
  for (int i = 0; i < 3; ++i) gateway_.Resolve(shop_.did());
  gateway_.TryResolve("did:web:unknown.example");
  gateway_.Get("/a-strangers-path");
  gateway_.Graphql("{ status { ready } }");
  grpc_.Try("Resolve", {{"did", "did:web:unknown.example"}});

  const auto count = [&](std::string_view api, std::string_view route, std::string_view code) {
    return gateway_.Metric(
        fmt::format(R"(vtr_requests_total{{api="{}",code="{}",route="{}"}})", api, code, route));
  };
  EXPECT_EQ(count("rest", "/v1/trust/resolve", "200"), "3");
  EXPECT_EQ(count("rest", "/v1/trust/resolve", "404"), "1");
  EXPECT_EQ(count("rest", "other", "404"), "1");
  EXPECT_EQ(count("graphql", "/graphql", "200"), "1");
  EXPECT_EQ(count("grpc", "Resolve", "NOT_FOUND"), "1");
  EXPECT_EQ(gateway_.Metric(
                R"(vtr_request_duration_seconds_count{api="rest",route="/v1/trust/resolve"})"),
            "4");
  const std::string registry = "{registry=\"" + network_.ledger().id() + "\"}";
  EXPECT_EQ(ParseInt(gateway_.Metric("vtr_served_block_height" + registry)),
            network_.ledger().height());
  EXPECT_EQ(gateway_.Metric("vtr_served_block_lag" + registry), "0");
  EXPECT_EQ(gateway_.Metric("vtr_database_up"), "1");
  EXPECT_GE(ParseInt(gateway_.Metric(R"(vtr_cache_lookups_total{outcome="hit"})")), 2);
  EXPECT_THAT(gateway_.Get("/metrics").body.string(), testing::Not(HasSubstr("stranger")));
}

}  // namespace
}  // namespace vtr::test
