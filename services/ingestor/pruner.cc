#include "services/ingestor/pruner.h"

#include <algorithm>

#include "lib/store/subjects.h"
#include "services/ingestor/meters.h"

namespace vtr::ingestor {
namespace {

// However little history is kept, a read that is under way gets this long.
constexpr absl::Duration kLeastRetention = absl::Seconds(5);
// A block that arrives meanwhile waits for this.
constexpr absl::Duration kTimePerTurn = absl::Milliseconds(10);
// Few enough to fit in a turn when they must come from the disk.
constexpr int64_t kRowsPerStep = 50;

absl::Duration PauseBetweenPasses(absl::Duration retention) {
  return std::min(retention / 4, absl::Hours(1));
}

}  // namespace

Pruner::Pruner(Leader& leader, const Background& background)
    : leader_(leader),
      background_(background),
      retention_(std::max(leader.settings.history_retention, kLeastRetention)),
      next_pass_(Now() + std::min(PauseBetweenPasses(retention_), absl::Minutes(1))) {}

Status Pruner::Advance() {
  const absl::Time start = Now();
  if (start < next_pass_) return {};
  const std::vector<std::string> spared = background_.HeldDocuments();
  return leader_.Write([&]() -> Status {
    while (start >= next_pass_ && Now() < start + kTimePerTurn) RETURN_IF_ERROR(Step(spared));
    return {};
  });
}

Status Pruner::Step(std::span<const std::string> spared) {
  if (!sweep_) {
    RETURN_IF_ERROR(store::RaiseOldestRevision(leader_.database, Now() - retention_));
    RETURN_IF_ERROR(DropGivenUp());
  } else {
    const store::Sweep& sweep = store::AllSweeps()[*sweep_];
    ASSIGN_OR_RETURN(const int64_t deleted,
                     sweep.Step(leader_.database, position_, kRowsPerStep, spared));
    CountPruned(sweep.table, deleted);
  }
  if (!position_.done) return {};

  position_ = {};
  sweep_ = sweep_ ? *sweep_ + 1 : 0;
  if (sweep_ == store::AllSweeps().size()) {
    sweep_.reset();
    next_pass_ = Now() + PauseBetweenPasses(retention_);
  }
  return {};
}

// Any other resource that nothing rests on is deleted when it falls due. These never do.
Status Pruner::DropGivenUp() {
  ASSIGN_OR_RETURN(auto urls, store::FindGivenUp(leader_.database, position_.after, kRowsPerStep));
  position_ = {.after = urls.empty() ? "" : urls.back(), .done = std::ssize(urls) < kRowsPerStep};
  ASSIGN_OR_RETURN(const auto unused, store::FindUnusedUrls(leader_.database, std::move(urls)));
  CountPruned("resource", std::ssize(unused));
  return store::DeleteResources(leader_.database, unused);
}

}  // namespace vtr::ingestor
