#pragma once

#include <absl/time/time.h>

#include <cstdint>
#include <string>
#include <vector>

namespace vtr::test {

// A fault's time is counted in blocks, so that a seed gives the same chain on any machine.
inline constexpr absl::Duration kBlockTime = absl::Milliseconds(250);

enum class Victim { kLeader, kStandby, kDereferencer, kEvaluator, kGateway, kPostgres, kIndexer };

enum class Harm {
  // Of a service or of PostgreSQL, where SIGTERM's place is taken by an immediate shutdown.
  kKilled,
  kTerminated,
  kFrozen,
  kDisconnected,
  // Of a service's way to the database.
  kSilenced,
  kSilencedAndReset,
  // Of the primary registry's Indexers.
  kDown,
  kBehind,
  kFailingOver,
  kReindexing,
};

struct Fault {
  Victim victim;
  Harm harm;
  // Chooses among several of the kind, or how far an Indexer falls back.
  uint32_t pick = 0;
  // Made before the next fault, or the mending.
  int blocks = 0;
};

// Faults that pile up, each on another victim, and are then mended together.
struct Episode {
  // The `stage` at which a round stands when the first fault comes. Null leaves it to chance.
  const char* stage = nullptr;
  std::vector<Fault> faults;
};

// The same seed gives the same episodes, with `faults` faults among them. The first is always the
// leader's death at the very end of a commit. The rest are dealt from a shuffled deck, so that even
// a short run has every victim.
std::vector<Episode> DrawSchedule(uint32_t seed, int64_t faults);

// In words, on one line, with the number of blocks that follow each fault.
std::string Describe(const Episode& episode);

}  // namespace vtr::test
