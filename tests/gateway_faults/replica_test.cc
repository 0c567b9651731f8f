// Gateways on a streaming replica, and a fail-over to one that is behind.
#include "tests/gateway_faults/replica.h"

#include "tests/gateway_faults/gateway.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

class ReplicaTest : public GatewayTest {
 protected:
  ReplicaTest() {
    resolver_.Start({{"DATABASE_URL", address_.url()}});
    replica_.emplace(primary_);
  }

  store::Revision RevisionOfPrimary() {
    store::Database database(primary_.url(), "test");
    return Must(store::ReadHead(database)).revision;
  }

  FragilePostgres primary_;
  DatabaseAddress address_{primary_.socket_path()};
  std::optional<Replica> replica_;
};

TEST_F(ReplicaTest, GivesThePrimarysAnswersAndFollowsItAcrossARestart) {
  Gateway gateway(replica_->url());
  gateway.AwaitSync(network_);
  ASSERT_EQ(replica_->Ask("SELECT pg_is_in_recovery()::text"), "true");
  const std::string before = std::to_string(network_.ledger().height());
  const auto watch = gateway.grpc().Watch();
  Disown(shop_);
  EXPECT_EQ(gateway.grpc().Receive(watch)["did"], shop_.did());

  gateway.AwaitSync(network_);
  resolver_.AwaitSync();
  const json::Object search = {{"query", R"({ services { totalCount edges { node { did name } } }
                                               search(text: "bank") { totalCount } })"}};
  EXPECT_EQ(gateway.Post("/graphql", search).body, resolver_.Post("/graphql", search).body);
  EXPECT_EQ(gateway.Resolve(shop_.did()), resolver_.Resolve(shop_.did()));
  EXPECT_EQ(gateway.Resolve(bank_.did()), resolver_.Resolve(bank_.did()));
  EXPECT_EQ(gateway.Verdict(shop_.did(), {{"at", before}}), "TRUSTED");

  replica_->Stop();
  gateway.AwaitConnected(false);
  Disown(bank_);
  resolver_.AwaitSync();
  EXPECT_EQ(gateway.Verdict(bank_.did()), "TRUSTED");
  replica_->Start();
  EXPECT_EQ(gateway.grpc().Receive(watch)["did"], bank_.did());
  EXPECT_EQ(gateway.Verdict(bank_.did()), "UNTRUSTED");
}

TEST_F(ReplicaTest, ServesTheOlderBlockWholeAndHoldsARefreshWhileReplayIsPaused) {
  Gateway gateway(replica_->url());
  gateway.AwaitSync(network_);
  const ledger::Height before = network_.ledger().height();
  replica_->PauseReplay();

  bank_.WithdrawOrganization();
  std::future<Reply> refresh = gateway.StartRefresh(bank_.did());
  resolver_.AwaitVerdict(bank_.did(), "UNTRUSTED");
  const Actor& cafe = network_.AddService("cafe");
  Disown(shop_);
  resolver_.AwaitSync();
  EXPECT_EQ(gateway.Health()["lastProcessedBlock"], before);
  EXPECT_EQ(gateway.Verdict(shop_.did()), "TRUSTED");
  EXPECT_EQ(gateway.Verdict(bank_.did()), "TRUSTED");
  EXPECT_EQ(gateway.Verdict(cafe.did()), "404");
  EXPECT_EQ(refresh.wait_for(std::chrono::seconds(0)), std::future_status::timeout);

  replica_->ResumeReplay();
  EXPECT_EQ(refresh.get().status, 200);
  EXPECT_EQ(gateway.Verdict(bank_.did()), "UNTRUSTED");
  gateway.AwaitSync(network_);
  EXPECT_EQ(gateway.Verdict(cafe.did()), "TRUSTED");
}

TEST_F(ReplicaTest, AQueryThatRecoveryCancelsIsToldToRetry) {
  constexpr std::string_view kQuery =
      R"({ services(filter: {serviceType: "A", credentials: [{type: "B"}]}) { totalCount } })";
  Gateway gateway(replica_->url());
  gateway.AwaitSync(network_);
  store::Database administrator(replica_->url(), "test");
  Must(administrator.RunScript("ALTER SYSTEM SET max_standby_streaming_delay = 0"));
  Must(administrator.RunScript("SELECT pg_reload_conf()"));

  // Replay takes the primary's locks. The query gets one table and waits for the other, so it is in
  // the way when replay wants the first as well. A switch of the log sends what was written.
  store::Database writer(primary_.url(), "test");
  TableLock inner(primary_.url(), "credential_fact");
  Must(writer.RunScript("SELECT pg_switch_wal()"));
  gateway.Await("the lock to be replayed", [&] {
    return replica_->Ask("SELECT count(*) FROM pg_locks WHERE mode = 'AccessExclusiveLock'") != "0";
  });
  std::future<Reply> cancelled = gateway.StartPost("/graphql", json::Object{{"query", kQuery}});
  AwaitBlockedReads(replica_->url(), 1);
  TableLock outer(primary_.url(), "listing");
  Must(writer.RunScript("SELECT pg_switch_wal()"));
  EXPECT_THAT(cancelled.get(), IsToldToRetry());
  gateway.Await("the conflict to be counted", [&] {
    return replica_->Ask("SELECT sum(conflicts) FROM pg_stat_database") != "0";
  });

  outer.Release();
  inner.Release();
  gateway.Await("an answer", [&] { return gateway.Graphql(kQuery).body["data"].is_object(); });
}

TEST_F(ReplicaTest, AConnectionThatLagsBehindTheSnapshotIsNotBelieved) {
  replica_->PauseReplay();
  const Actor& cafe = network_.AddService("cafe");
  resolver_.Advance();
  // The gateway has read only the head so far, so its other connections are yet to be made.
  address_.PointAt(replica_->socket_path());
  EXPECT_THAT(resolver_.TryResolve(cafe.did()), IsToldToRetry());

  replica_->ResumeReplay();
  resolver_.AwaitVerdict(cafe.did(), "TRUSTED");
}

TEST_F(ReplicaTest, AFailOverThatLosesCommitsLeavesNothingOfThem) {
  Gateway sleeper(address_.url());
  sleeper.AwaitSync(network_);
  const auto watch = sleeper.grpc().Watch();
  replica_->CutOff();
  shop_.WithdrawOrganization();
  sleeper.Refresh(shop_.did());
  const store::Revision lost = RevisionOfPrimary();
  resolver_.AwaitVerdict(shop_.did(), "UNTRUSTED");
  ASSERT_EQ(sleeper.Verdict(shop_.did()), "UNTRUSTED");
  ASSERT_EQ(sleeper.Verdict(bank_.did()), "TRUSTED");
  const json::Value change = sleeper.grpc().Receive(watch);
  const json::Value token = sleeper.grpc().Ask(
      "ListServices", {{"page", json::Object{{"size", 1}}}})["page"]["next_token"];

  // One gateway sees the revision go back. The other wakes to find its number used again.
  sleeper.program().Signal(SIGSTOP);
  replica_->Promote();
  address_.PointAt(replica_->socket_path());
  primary_.Disconnect();
  resolver_.AwaitVerdict(shop_.did(), "TRUSTED");
  EXPECT_THAT(resolver_.log(), HasSubstr("it was restored"));
  bank_.WithdrawOrganization();
  resolver_.Refresh(bank_.did());
  ASSERT_GE(ParseInt(replica_->Ask("SELECT revision FROM head")), lost);
  sleeper.program().Signal(SIGCONT);

  sleeper.Await("the new history", [&] { return sleeper.Verdict(bank_.did()) == "UNTRUSTED"; });
  EXPECT_EQ(sleeper.Verdict(shop_.did()), "TRUSTED");
  GrpcClient& grpc = sleeper.grpc();
  for (const GrpcReply& refused :
       {grpc.Finish(watch), grpc.Try("WatchVerdicts", {{"cursor", change["cursor"]}}),
        grpc.Try("ListServices", {{"page", json::Object{{"token", token}}}})}) {
    EXPECT_EQ(refused.code, "FAILED_PRECONDITION");
    EXPECT_THAT(refused.details, HasSubstr("restore"));
  }
}

}  // namespace
}  // namespace vtr::test
