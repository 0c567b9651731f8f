#include "services/gateway/core/snapshot.h"

#include <algorithm>

#include "lib/base/text.h"

namespace vtr::gateway {
namespace {

Result<Snapshot> AtHeight(Snapshot snapshot, ledger::Height height, absl::Time oldest,
                          store::Database& database) {
  if (height > snapshot.height) {
    return Fail(Code::kAhead, "block {} is beyond the last committed block, {}", height,
                snapshot.height);
  }
  ASSIGN_OR_RETURN(const auto found,
                   store::FindRevisionAtHeight(database, snapshot.revision,
                                               snapshot.primary_registry(), height));
  // The revision that was in force when the history starts is the first that is kept.
  ASSIGN_OR_RETURN(const auto first,
                   store::FindRevisionAtTime(database, snapshot.revision, oldest));
  if (!found || (first && found->id < first->id)) {
    return Fail(Code::kGone, "block {} is older than the history that is kept", height);
  }
  return Snapshot{std::move(snapshot.view), found->id, height, found->committed_at, false};
}

Result<Snapshot> AtTime(Snapshot snapshot, absl::Time time, bool by_dates, absl::Time oldest,
                        store::Database& database) {
  // A client that asks about its own "now" may have a clock a little ahead of ours.
  constexpr absl::Duration kClockSkew = absl::Seconds(5);
  if (time > snapshot.time + kClockSkew) {
    return Fail(Code::kAhead, "{} is in the future", vtr::FormatTime(time));
  }
  if (by_dates) {
    return Snapshot{std::move(snapshot.view), snapshot.revision, snapshot.height, time, false};
  }
  ASSIGN_OR_RETURN(const auto found, store::FindRevisionAtTime(database, snapshot.revision, time));
  if (!found || time < oldest) {
    return Fail(Code::kGone, "{} is older than the history that is kept", vtr::FormatTime(time));
  }
  return Snapshot{std::move(snapshot.view), found->id, found->height, time, false};
}

}  // namespace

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
  const absl::Time oldest = present.time - retention;
  if (moment.height) return AtHeight(std::move(present), *moment.height, oldest, database);
  if (moment.time)
    return AtTime(std::move(present), *moment.time, moment.by_dates, oldest, database);
  return present;
}

}  // namespace vtr::gateway
