// While the network churns, a seeded schedule of faults befalls the cluster. No reader may see half
// a block, every process must recover by itself, and the end must be what a fresh sync gives.
//
// VTR_CHAOS_SEED and VTR_CHAOS_FAULTS choose another run. The two tests share the faults.

#include <iostream>
#include <span>

#include "tests/chaos/cluster_test.h"
#include "tests/chaos/gate.h"
#include "tests/chaos/refreshes.h"
#include "tests/chaos/saboteur.h"
#include "tests/harness/churn.h"
#include "tests/harness/fresh_sync.h"
#include "tests/harness/knobs.h"

namespace vtr::test {
namespace {

constexpr int64_t kUsualSeed = 1;
// The opening one, and one whole deck.
constexpr int64_t kUsualFaults = 24;

class ChaosTest : public ClusterTest {
 protected:
  ~ChaosTest() override {
    if (!HasFailure()) return;
    std::cout << fmt::format("---- To repeat: scripts/chaos --seed {} --faults {}\n", seed_,
                             faults_);
  }

  std::span<const Episode> FirstHalf() const { return std::span(schedule_).first(Middle()); }
  std::span<const Episode> SecondHalf() const { return std::span(schedule_).subspan(Middle()); }

  void Endure(std::span<const Episode> episodes) {
    for (const Episode& episode : episodes) {
      if (HasFailure()) return;
      const std::string description = Describe(episode);
      std::cout << description << '\n' << std::flush;
      cluster_.Note(description);
      Endure(episode);
    }
  }

  // `requested` are the DIDs that refresh requests have left tracked.
  void ExpectWhatAFreshSyncGives(const std::set<std::string>& requested) {
    if (HasFailure()) return;
    for (sandbox::Ledger& ledger : network_.ledgers()) ledger.Commit();
    AwaitRecovery();
    std::vector<std::string> dids = churn_.dids();
    dids.insert(dids.end(), witnesses_.dids().begin(), witnesses_.dids().end());
    FreshSync fresh(network_, dids, requested);
    for (Node* gateway : cluster_.NodesOf(Service::kGateway)) {
      // Timers may still have a retry or a reconciliation to make.
      Differences differences;
      Eventually([&] { return (differences = fresh.Compare(gateway->api, *Connect())).empty(); });
      ASSERT_THAT(differences, testing::IsEmpty()) << "the state differs from a fresh sync";
    }
    for (const Reader& reader : readers_) EXPECT_GT(reader.answers(), 0);
    std::cout << fmt::format("{} blocks, {} DIDs, {} and {} answers checked\n", blocks_,
                             dids.size(), readers_.front().answers(), readers_.back().answers());
  }

  Refreshes refreshes_{cluster_};
  // Whether the Indexer now and then changes a deposit without a word.
  bool has_silent_changes_ = false;

 private:
  size_t Middle() const { return (schedule_.size() + 1) / 2; }

  void Endure(const Episode& episode) {
    Saboteur saboteur(cluster_, network_, fallback_);
    std::optional<Gate> gate;
    if (episode.stage != nullptr) {
      gate.emplace(cluster_, episode.stage);
      MakeBlock();
      gate->AwaitWriter();
      // Whatever of the round has leaked out by now, the readers get to see.
      AwaitReaders();
      if (HasFailure()) return;
    } else {
      MakeBlock();
    }
    for (const Fault& fault : episode.faults) {
      saboteur.Strike(fault);
      gate.reset();
      for (int i = 0; i < fault.blocks; ++i) {
        MakeBlock();
        // The next fault finds the last block's round under way.
        if (i + 1 < fault.blocks) absl::SleepFor(kBlockTime);
      }
    }
    saboteur.Mend();
    AwaitRecovery();
  }

  // The churn is staged for the block after, so the first block has the witnesses alone.
  void MakeBlock() {
    ++blocks_;
    const ledger::Height height = Flip(churn_.OneIn(5) ? static_cast<int64_t>(churn_.Draw(20)) : 0);
    if (has_silent_changes_ && churn_.OneIn(8)) {
      network_.Deposit(*witnesses_.ecs().registrar, 1);
      network_.ledger().Amend(height, sandbox::Notice::kNone);
    }
    if (churn_.OneIn(2)) cluster_.Note(fmt::format("after {}, {}", height, churn_.Change()));
    refreshes_.Pursue();
  }

  void AwaitRecovery() {
    cluster_.AwaitHealth();
    cluster_.Await("answers to the refresh requests", [&] { return refreshes_.Pursue(); });
  }

  const uint32_t seed_ = NumberFromEnvironment("VTR_CHAOS_SEED", kUsualSeed);
  const int64_t faults_ = NumberFromEnvironment("VTR_CHAOS_FAULTS", kUsualFaults);
  const std::vector<Episode> schedule_ = DrawSchedule(seed_, faults_);
  Churn churn_{network_, seed_, [this](const std::string& did) { refreshes_.Add(did); }};
  int64_t blocks_ = 0;
};

// Nothing that works is fetched or judged again unasked, so lost work stays lost.
TEST_F(ChaosTest, EndsAsAFreshSyncDoes) {
  // Faults can get a sound task set aside, until its next try.
  Start({{"RETRY_INTERVAL", "10s"}, {"RECONCILE_INTERVAL", "0"}});
  Endure(FirstHalf());
  ExpectWhatAFreshSyncGives(refreshes_.requested());
}

TEST_F(ChaosTest, EndsAsAFreshSyncDoesAmidPruningRenewalAndReconciliation) {
  has_silent_changes_ = true;
  Start({{"RETRY_INTERVAL", "3s"},
         {"RECONCILE_INTERVAL", "2s"},
         {"HISTORY_RETENTION", "2s"},
         {"CACHE_TTL", "4s"},
         {"TRUST_TTL", "5s"}});
  Endure(SecondHalf());
  ExpectWhatAFreshSyncGives(/*requested=*/{});
}

}  // namespace
}  // namespace vtr::test
