#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "services/gateway/core/checked_database.h"
#include "services/gateway/core/view.h"

namespace vtr::gateway {

// The moment that a question is about: a height, a time, or by default the present.
struct Moment {
  std::optional<ledger::Height> height;
  OptionalTime time;
  // For questions 2 to 4: a time is set against the permissions' own dates in the present snapshot,
  // so any past time can be asked about.
  bool by_dates = false;
  bool may_be_future = false;
  // A page cursor's snapshot.
  std::optional<store::RevisionInfo> pinned;
  // When its revision was committed, if the cursor says.
  OptionalTime pinned_commit;
  // Wait briefly until this height is committed.
  std::optional<ledger::Height> min_height;

  bool is_present() const { return !height && !time && !pinned; }
  bool operator==(const Moment&) const = default;
};

// Reads an `at` parameter. Fails with kInvalid.
Result<Moment> ParseMoment(std::string_view text);

// One committed revision. All of an answer is read from one snapshot.
struct Snapshot {
  std::shared_ptr<const View> view;
  store::Revision revision = 0;
  ledger::Height height = 0;
  // What "now" is for the answer.
  absl::Time time;
  bool is_present = true;
  // Of the revision.
  OptionalTime committed_at;

  const std::string& primary_registry() const { return view->head.registries[0].id; }
};

// Fails with kUnavailable before the initial sync.
Result<Snapshot> PresentSnapshot(std::shared_ptr<const View> view);

// Also fails with kAhead beyond the committed block, and kGone beyond the history.
Result<Snapshot> SnapshotAt(std::shared_ptr<const View> view, const Moment& moment,
                            absl::Duration retention, CheckedDatabase& database);

// Fails with kGone for a revision older than the history. The one that was in force when the
// history starts is the first that is kept.
Status CheckKept(CheckedDatabase& database, const View& view, store::Revision revision,
                 absl::Duration retention);

}  // namespace vtr::gateway
