#include "services/ingestor/reconciler.h"

#include <algorithm>

#include "lib/base/complaint.h"
#include "lib/base/stop.h"
#include "lib/store/head.h"
#include "services/ingestor/meters.h"
#include "services/ingestor/repair.h"

namespace vtr::ingestor {
namespace {

// The first comparison comes no later than this, so that restarts cannot put it off for ever. So
// does the one after a failure.
constexpr absl::Duration kLongestFirstWait = absl::Minutes(10);

}  // namespace

Result<std::unique_ptr<Reconciler>> Reconciler::Start(const config::Settings& settings,
                                                      const config::Registry& registry,
                                                      Feed& feed) {
  std::unique_ptr<Reconciler> reconciler(new Reconciler(settings, registry.id, feed));
  ASSIGN_OR_RETURN(reconciler->follower_,
                   indexer::Follower::Create(FollowerOptionsOf(settings, registry),
                                             reconciler->stop_.get_token()));
  reconciler->thread_ = std::jthread([self = reconciler.get()] { self->Run(); });
  return reconciler;
}

void Reconciler::Run() {
  const absl::Duration short_wait = std::min(settings_.reconcile_interval, kLongestFirstWait);
  Complaint complaint("reconciling " + registry_);
  for (absl::Duration wait = short_wait; Sleep(wait, stop_.get_token());) {
    const Status compared = Compare();
    wait = compared.ok() ? settings_.reconcile_interval : short_wait;
    if (compared.ok()) {
      complaint.Settle();
    } else if (!stop_.stop_requested()) {
      complaint.Raise(compared.error().message);
      CountReconciliation(registry_, Reconciliation::kFailed);
    }
  }
}

Status Reconciler::Compare() {
  store::Database database(settings_.database_url, "ingestor reconciler");
  database.GiveUpOn(stop_.get_token());
  ASSIGN_OR_RETURN(const store::Head head, store::ReadHead(database));
  const auto registry = std::ranges::find(head.registries, registry_, &store::RegistryState::id);
  if (registry == head.registries.end() || registry->height.value_or(0) == 0) return {};

  ASSIGN_OR_RETURN(ledger::Step survey, follower_->Survey(*registry->height));
  ASSIGN_OR_RETURN(ledger::Step doubts, FindRepairs(database, std::move(survey)));
  if (doubts.empty()) {
    CountReconciliation(registry_, Reconciliation::kClean);
  } else {
    feed_.Recheck(std::move(doubts));
  }
  return {};
}

}  // namespace vtr::ingestor
