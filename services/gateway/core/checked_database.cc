#include "services/gateway/core/checked_database.h"

#include "lib/base/log.h"
#include "services/gateway/core/refusals.h"

namespace vtr::gateway {
namespace {

// Replicas behind one address are seldom further apart than this.
constexpr absl::Duration kLongestCatchUp = absl::Milliseconds(250);
constexpr absl::Duration kCatchUpPause = absl::Milliseconds(10);

Error LacksTheView() {
  return Fail(Code::kUnavailable, "the database does not hold this gateway's snapshot; try again");
}

}  // namespace

Result<store::Database*> CheckedDatabase::Open() {
  if (database_ == nullptr) return DatabaseDown();
  if (!opened_) opened_ = AwaitView();
  RETURN_IF_ERROR(*opened_);
  return database_;
}

Status CheckedDatabase::Confirm(store::Revision revision) {
  if (!opened_) return {};
  RETURN_IF_ERROR(*opened_);
  ASSIGN_OR_RETURN(const store::Extent extent, AskExtent());
  if (extent.committed_at != view_->committed_at) return LacksTheView();
  if (revision >= extent.oldest) return {};
  return revision < view_->head.revision ? PastTheHistory() : LacksTheView();
}

Result<store::Extent> CheckedDatabase::AskExtent() {
  if (!keeper_->view()->database_connected) return DatabaseDown();
  auto extent = store::ReadExtent(*database_, view_->head.revision);
  if (extent.ok()) return extent;
  // Whatever its code: in the middle of a restore, even the tables are missing.
  log::Debug("a read found the database unfit: {}", extent.error().message);
  return DatabaseDown();
}

Status CheckedDatabase::AwaitView() {
  // The keeper is the first to find a server frozen, and no statement need wait longer.
  database_->GiveUpOn(view_->loss);
  for (const absl::Time deadline = Now() + kLongestCatchUp;; absl::SleepFor(kCatchUpPause)) {
    ASSIGN_OR_RETURN(const store::Extent extent, AskExtent());
    if (extent.committed_at == view_->committed_at) return {};
    if (extent.newest >= view_->head.revision || Now() > deadline) return LacksTheView();
  }
}

}  // namespace vtr::gateway
