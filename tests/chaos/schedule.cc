#include "tests/chaos/schedule.h"

#include <algorithm>
#include <array>
#include <random>

#include "lib/store/lease.h"
#include "tests/chaos/gate.h"

namespace vtr::test {
namespace {

constexpr std::array kServiceHarms = {Harm::kKilled,   Harm::kTerminated,
                                      Harm::kFrozen,   Harm::kDisconnected,
                                      Harm::kSilenced, Harm::kSilencedAndReset};
constexpr std::array kStages = {stage::kMirror, stage::kWorkers, stage::kEndOfPass1,
                                stage::kMidCommit, stage::kEndOfCommit};

// Draws by remainder, since the standard's distributions differ between libraries.
class Dealer {
 public:
  explicit Dealer(uint32_t seed) : random_(seed) {}

  Episode Deal(int64_t most_faults) {
    Episode episode = {.faults = {TakeCard()}};
    const Victim first = episode.faults[0].victim;
    if (first != Victim::kIndexer && Draw(4) > 0) episode.stage = kStages[Draw(kStages.size())];
    while (std::ssize(episode.faults) < most_faults && Draw(2) == 0 && !deck_.empty() &&
           std::ranges::count(episode.faults, deck_.back().victim, &Fault::victim) == 0) {
      episode.faults.push_back(TakeCard());
    }
    return episode;
  }

 private:
  size_t Draw(size_t limit) { return random_() % limit; }

  Fault TakeCard() {
    if (deck_.empty()) Shuffle();
    Fault fault = deck_.back();
    deck_.pop_back();
    fault.pick = random_();
    fault.blocks = 1 + static_cast<int>(Draw(6));
    // These are the harms that only a time-out reveals.
    const bool is_quiet = fault.harm == Harm::kFrozen || fault.harm == Harm::kSilenced ||
                          fault.harm == Harm::kSilencedAndReset;
    if (is_quiet && Draw(3) == 0) fault.blocks += static_cast<int>(store::kLeaseTerm / kBlockTime);
    return fault;
  }

  void Shuffle() {
    for (const Harm harm : kServiceHarms) deck_.push_back({Victim::kLeader, harm});
    for (const Victim victim : {Victim::kLeader, Victim::kStandby, Victim::kDereferencer,
                                Victim::kDereferencer, Victim::kEvaluator, Victim::kEvaluator,
                                Victim::kGateway, Victim::kGateway, Victim::kGateway}) {
      deck_.push_back({victim, kServiceHarms[Draw(kServiceHarms.size())]});
    }
    for (const Harm harm : {Harm::kKilled, Harm::kTerminated, Harm::kFrozen, Harm::kDisconnected}) {
      deck_.push_back({Victim::kPostgres, harm});
    }
    for (const Harm harm : {Harm::kDown, Harm::kBehind, Harm::kFailingOver, Harm::kReindexing}) {
      deck_.push_back({Victim::kIndexer, harm});
    }
    for (size_t left = deck_.size(); left > 1; --left)
      std::swap(deck_[left - 1], deck_[Draw(left)]);
  }

  std::mt19937 random_;
  std::vector<Fault> deck_;
};

}  // namespace

std::vector<Episode> DrawSchedule(uint32_t seed, int64_t faults) {
  std::vector<Episode> episodes = {
      {stage::kEndOfCommit, {{Victim::kLeader, Harm::kKilled, /*pick=*/0, /*blocks=*/2}}}};
  Dealer dealer(seed);
  for (int64_t left = faults - 1; left > 0; left -= std::ssize(episodes.back().faults)) {
    episodes.push_back(dealer.Deal(left));
  }
  return episodes;
}

std::string Describe(const Episode& episode) {
  constexpr const char* kVictims[] = {"the leader", "the standby", "a dereferencer", "an evaluator",
                                      "a gateway",  "PostgreSQL",  "the Indexer"};
  constexpr const char* kHarms[] = {"killed",       "terminated", "frozen",
                                    "disconnected", "silenced",   "silenced and later reset",
                                    "down",         "behind",     "failing over",
                                    "reindexing"};
  std::vector<std::string> parts;
  if (episode.stage != nullptr) parts.push_back(fmt::format("at a write to {}", episode.stage));
  for (const Fault& fault : episode.faults) {
    parts.push_back(fmt::format("{} is {} (+{})", kVictims[static_cast<int>(fault.victim)],
                                kHarms[static_cast<int>(fault.harm)], fault.blocks));
  }
  return Join(parts, ", ");
}

}  // namespace vtr::test
