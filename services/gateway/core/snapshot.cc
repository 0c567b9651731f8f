#include "services/gateway/core/snapshot.h"

#include <algorithm>

#include "services/gateway/core/refusals.h"

namespace vtr::gateway {
namespace {

// Without the database, there is no knowing what has been committed since the view.
Error NotYet(const View& view, Error ahead) {
  return view.database_connected ? std::move(ahead) : DatabaseDown();
}

Snapshot Past(Snapshot present, const store::RevisionInfo& revision, absl::Time time) {
  return {std::move(present.view), revision.id, revision.height, time, false,
          revision.committed_at};
}

Result<Snapshot> AtHeight(Snapshot snapshot, ledger::Height height, absl::Duration retention,
                          CheckedDatabase& database) {
  if (height > snapshot.height) {
    return NotYet(*snapshot.view,
                  Fail(Code::kAhead, "block {} is beyond the last committed block, {}", height,
                       snapshot.height));
  }
  ASSIGN_OR_RETURN(store::Database* const opened, database.Open());
  ASSIGN_OR_RETURN(
      const auto found,
      store::FindRevisionAtHeight(*opened, snapshot.revision, snapshot.primary_registry(), height));
  if (!found) return Fail(Code::kGone, "block {} is older than the history that is kept", height);
  RETURN_IF_ERROR(CheckKept(database, *snapshot.view, found->id, retention));
  return Past(std::move(snapshot), {found->id, found->committed_at, height}, found->committed_at);
}

Result<Snapshot> AtTime(Snapshot snapshot, const Moment& moment, absl::Duration retention,
                        CheckedDatabase& database) {
  // A client that asks about its own "now" may have a clock a little ahead of ours.
  constexpr absl::Duration kClockSkew = absl::Seconds(5);
  const absl::Time time = *moment.time;
  if (time > snapshot.time + kClockSkew && !moment.may_be_future) {
    return Fail(Code::kAhead, "{} is in the future", vtr::FormatTime(time));
  }
  if (moment.by_dates) {
    snapshot.time = time;
    snapshot.is_present = false;
    return snapshot;
  }
  ASSIGN_OR_RETURN(store::Database* const opened, database.Open());
  ASSIGN_OR_RETURN(const auto found, store::FindRevisionAtTime(*opened, snapshot.revision, time));
  if (!found || found->id < snapshot.view->head.oldest_revision ||
      time < snapshot.time - retention) {
    return Fail(Code::kGone, "{} is older than the history that is kept", vtr::FormatTime(time));
  }
  return Past(std::move(snapshot), *found, time);
}

Result<OptionalTime> CommitTimeOf(store::Revision revision, const View& view,
                                  CheckedDatabase& database) {
  if (revision == view.head.revision) return view.committed_at;
  ASSIGN_OR_RETURN(store::Database* const opened, database.Open());
  ASSIGN_OR_RETURN(const store::Extent extent, store::ReadExtent(*opened, revision));
  if (revision < extent.oldest) return PastTheHistory();
  return extent.committed_at;
}

Result<Snapshot> AtCursor(Snapshot snapshot, const Moment& moment, absl::Duration retention,
                          CheckedDatabase& database) {
  const store::RevisionInfo& pinned = *moment.pinned;
  const View& view = *snapshot.view;
  if (pinned.id > snapshot.revision) {
    // Times of commits never go back, so this one is not still to come.
    if (moment.pinned_commit && view.committed_at > moment.pinned_commit) return OfLostHistory();
    return NotYet(view, Fail(Code::kAhead,
                             "the cursor is of a snapshot that this gateway does not have yet"));
  }
  RETURN_IF_ERROR(CheckKept(database, view, pinned.id, retention));
  ASSIGN_OR_RETURN(const OptionalTime committed_at, CommitTimeOf(pinned.id, view, database));
  if (moment.pinned_commit && moment.pinned_commit != committed_at) return OfLostHistory();
  return Snapshot{std::move(snapshot.view), pinned.id, std::min(pinned.height, snapshot.height),
                  pinned.committed_at,      false,     committed_at};
}

}  // namespace

Status CheckKept(CheckedDatabase& database, const View& view, store::Revision revision,
                 absl::Duration retention) {
  if (revision >= view.head.revision) return {};
  if (revision < view.head.oldest_revision) return PastTheHistory();
  ASSIGN_OR_RETURN(store::Database* const opened, database.Open());
  ASSIGN_OR_RETURN(const auto first,
                   store::FindRevisionAtTime(*opened, view.head.revision, Now() - retention));
  if (revision < (first ? first->id : 1)) return PastTheHistory();
  return {};
}

Result<Snapshot> PresentSnapshot(std::shared_ptr<const View> view) {
  const std::optional<ledger::Height> height = view->head.height();
  if (!height && !view->database_connected) return DatabaseDown();
  if (!height) return Fail(Code::kUnavailable, "the initial sync has not finished");
  const store::Revision revision = view->head.revision;
  const OptionalTime committed_at = view->committed_at;
  return Snapshot{std::move(view), revision, *height, Now(), true, committed_at};
}

Result<Snapshot> SnapshotAt(std::shared_ptr<const View> view, const Moment& moment,
                            absl::Duration retention, CheckedDatabase& database) {
  ASSIGN_OR_RETURN(Snapshot present, PresentSnapshot(std::move(view)));
  if (moment.min_height > present.height) {
    return NotYet(*present.view, Fail(Code::kAhead, "block {} is not committed yet: the last is {}",
                                      *moment.min_height, present.height));
  }
  if (moment.pinned) return AtCursor(std::move(present), moment, retention, database);
  if (moment.height) return AtHeight(std::move(present), *moment.height, retention, database);
  if (moment.time) return AtTime(std::move(present), moment, retention, database);
  return present;
}

}  // namespace vtr::gateway
