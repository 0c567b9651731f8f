#include "services/gateway/core/snapshot.h"

#include <algorithm>

#include "lib/base/text.h"

namespace vtr::gateway {
namespace {

Result<Snapshot> AtHeight(Snapshot snapshot, ledger::Height height, absl::Duration retention,
                          store::Database& database) {
  if (height > snapshot.height) {
    return Fail(Code::kAhead, "block {} is beyond the last committed block, {}", height,
                snapshot.height);
  }
  ASSIGN_OR_RETURN(const auto found,
                   store::FindRevisionAtHeight(database, snapshot.revision,
                                               snapshot.primary_registry(), height));
  if (!found) return Fail(Code::kGone, "block {} is older than the history that is kept", height);
  RETURN_IF_ERROR(CheckKept(database, *snapshot.view, found->id, retention));
  return Snapshot{std::move(snapshot.view), found->id, height, found->committed_at, false};
}

Result<Snapshot> AtTime(Snapshot snapshot, const Moment& moment, absl::Duration retention,
                        store::Database& database) {
  // A client that asks about its own "now" may have a clock a little ahead of ours.
  constexpr absl::Duration kClockSkew = absl::Seconds(5);
  const absl::Time time = *moment.time;
  if (time > snapshot.time + kClockSkew && !moment.may_be_future) {
    return Fail(Code::kAhead, "{} is in the future", vtr::FormatTime(time));
  }
  if (moment.by_dates) {
    return Snapshot{std::move(snapshot.view), snapshot.revision, snapshot.height, time, false};
  }
  ASSIGN_OR_RETURN(const auto found, store::FindRevisionAtTime(database, snapshot.revision, time));
  if (!found || time < snapshot.time - retention) {
    return Fail(Code::kGone, "{} is older than the history that is kept", vtr::FormatTime(time));
  }
  return Snapshot{std::move(snapshot.view), found->id, found->height, time, false};
}

Result<Snapshot> AtCursor(Snapshot snapshot, const store::RevisionInfo& pinned,
                          absl::Duration retention, store::Database& database) {
  if (pinned.id > snapshot.revision) {
    return Fail(Code::kAhead, "the cursor is of a snapshot that this gateway does not have yet");
  }
  RETURN_IF_ERROR(CheckKept(database, *snapshot.view, pinned.id, retention));
  return Snapshot{std::move(snapshot.view), pinned.id, std::min(pinned.height, snapshot.height),
                  pinned.committed_at, false};
}

}  // namespace

Status CheckKept(store::Database& database, const View& view, store::Revision revision,
                 absl::Duration retention) {
  if (revision >= view.head.revision) return {};
  ASSIGN_OR_RETURN(const auto first,
                   store::FindRevisionAtTime(database, view.head.revision, Now() - retention));
  if (revision >= (first ? first->id : 1)) return {};
  return Fail(Code::kGone, "that snapshot is older than the history that is kept");
}

Result<Moment> ParseMoment(std::string_view text) {
  if (!text.empty() && std::ranges::all_of(text, IsDigit)) {
    return Moment{.height = ParseInt(text).value_or(std::numeric_limits<ledger::Height>::max())};
  }
  // The "+" of an offset that was not escaped in a URL arrives as a space.
  std::string mended(text);
  std::ranges::replace(mended, ' ', '+');
  if (const OptionalTime time = ParseTime(mended)) return Moment{.time = time};
  return Fail(Code::kInvalid,
              "at must be a block height or a time such as 2026-01-31T12:00:00Z, not {}",
              Quote(text));
}

Result<Snapshot> PresentSnapshot(std::shared_ptr<const View> view) {
  const std::optional<ledger::Height> height = view->head.height();
  if (!height) {
    return Fail(Code::kUnavailable, "{}",
                view->database_connected ? "the initial sync has not finished"
                                         : "the database is not available");
  }
  const store::Revision revision = view->head.revision;
  return Snapshot{std::move(view), revision, *height, Now(), true};
}

Result<Snapshot> SnapshotAt(std::shared_ptr<const View> view, const Moment& moment,
                            absl::Duration retention, store::Database& database) {
  ASSIGN_OR_RETURN(Snapshot present, PresentSnapshot(std::move(view)));
  if (moment.min_height > present.height) {
    return Fail(Code::kAhead, "block {} is not committed yet: the last is {}", *moment.min_height,
                present.height);
  }
  if (moment.pinned) return AtCursor(std::move(present), *moment.pinned, retention, database);
  if (moment.height) return AtHeight(std::move(present), *moment.height, retention, database);
  if (moment.time) return AtTime(std::move(present), moment, retention, database);
  return present;
}

}  // namespace vtr::gateway
