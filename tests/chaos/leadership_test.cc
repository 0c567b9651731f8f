#include <iostream>

#include "lib/store/lease.h"
#include "tests/chaos/cluster_test.h"
#include "tests/chaos/gate.h"
#include "tests/chaos/saboteur.h"

namespace vtr::test {
namespace {

class TakeoverTest : public ClusterTest {
 protected:
  TakeoverTest() : ClusterTest({.dereferencers = 1, .evaluators = 1, .gateways = 1}) {}

  // The worst moment is in the commit, where the leader holds its locks and all the round is lost.
  void ExpectTakeoverFromALeaderThatIs(Harm harm) {
    Start();
    Saboteur saboteur(cluster_, network_, fallback_);
    absl::Time struck;
    {
      Gate gate(cluster_, stage::kMidCommit);
      Flip();
      gate.AwaitWriter();
      struck = Now();
      saboteur.Strike({Victim::kLeader, harm});
    }
    AwaitHeight(Flip());
    const absl::Duration taken = Now() - struck;
    std::cout << "The next block was served after " << taken << "\n";
    EXPECT_LE(taken, absl::Seconds(15));
    AwaitReaders();

    saboteur.Mend();
    Flip();
    cluster_.AwaitHealth();
    AwaitReaders();
    EXPECT_EQ(cluster_.Leader().name, saboteur.standby().name);
  }
};

TEST_F(TakeoverTest, AStandbyFollowsAKilledLeaderWithin15Seconds) {
  ExpectTakeoverFromALeaderThatIs(Harm::kKilled);
}

TEST_F(TakeoverTest, AStandbyFollowsAFrozenLeaderWithin15Seconds) {
  ExpectTakeoverFromALeaderThatIs(Harm::kFrozen);
}

TEST_F(TakeoverTest, AStandbyFollowsADisconnectedLeaderWithin15Seconds) {
  ExpectTakeoverFromALeaderThatIs(Harm::kDisconnected);
}

TEST_F(TakeoverTest, AStandbyFollowsALeaderBehindABlackHoleWithin15Seconds) {
  ExpectTakeoverFromALeaderThatIs(Harm::kSilenced);
}

class OldLeaderTest : public ClusterTest {
 protected:
  OldLeaderTest() : ClusterTest({.ingestors = 1, .dereferencers = 1, .evaluators = 1}) {}

  // All that a round moves on.
  std::string Progress() {
    const store::Rows rows = Must(successor_->Query(R"(
      SELECT concat_ws(' ', revision, height, cursor, (SELECT count(*) FROM dirty),
                       (SELECT count(*) FROM permission), (SELECT count(*) FROM verdict))
      FROM head, registry)"));
    return rows.Get<std::string>(0, 0);
  }

  // A term has a connection of its own, which ends with it.
  bool IsInTerm() {
    return !Must(successor_->Query(
                     "SELECT FROM pg_stat_activity WHERE application_name = 'vtr ingestor'"))
                .empty();
  }

  std::unique_ptr<store::Database> successor_ = Connect();
};

// The test is the successor and writes nothing, so the old leader's next revision would still fit.
// Nor can the old leader learn the news by renewing its lease. Only the epoch is left to stop it.
TEST_F(OldLeaderTest, CommitsNothingWhenItWakes) {
  Start();
  Program& old_leader = cluster_.Leader().program.value();
  ASSERT_TRUE(IsInTerm());
  old_leader.Signal(SIGSTOP);
  cluster_.Await("the lease", [&] { return Must(store::AcquireLease(*successor_)).has_value(); });
  const std::string before = Progress();
  {
    const Gate no_renewal(cluster_, "leader");
    Flip();
    old_leader.Signal(SIGCONT);
    cluster_.Await("the end of its term", [&] { return !IsInTerm(); });
    EXPECT_EQ(Progress(), before);
  }

  // It may lead again, in a new term.
  successor_ = Connect();
  cluster_.AwaitHealth();
  AwaitReaders();
  EXPECT_NE(Progress(), before);
}

}  // namespace
}  // namespace vtr::test
