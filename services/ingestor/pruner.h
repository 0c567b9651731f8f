#pragma once

#include <optional>

#include "lib/store/prune.h"
#include "services/ingestor/background.h"

namespace vtr::ingestor {

// Keeps storage to HISTORY_RETENTION. Now and then it goes through the tables and deletes the
// versions that ended before that, and then whatever nothing refers to any more.
class Pruner {
 public:
  Pruner(Leader& leader, const Background& background);

  // Does a few milliseconds of that, if any is due. Only between rounds.
  Status Advance();

 private:
  Status Step(std::span<const std::string> spared);
  Status DropGivenUp();

  Leader& leader_;
  const Background& background_;
  const absl::Duration retention_;
  absl::Time next_pass_;
  // Which of the store's sweeps is under way. They come after the given-up resources.
  std::optional<size_t> sweep_;
  store::SweepPosition position_;
};

}  // namespace vtr::ingestor
