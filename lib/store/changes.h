#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/store/database.h"
#include "lib/store/rows.h"

// The log of verdict changes, in the order of revision and then DID. Each commit appends to it.
namespace vtr::store {

// A DID was first tracked, was dropped, or had its status, reason or `production` changed.
struct VerdictChange {
  Revision revision = 0;
  std::string did;
  // Nothing while the DID is not tracked.
  std::optional<trust::TrustStatus> previous_status;
  std::optional<trust::TrustStatus> status;
  trust::Reason reason = trust::Reason::kNone;
  bool production = false;
  int64_t block_height = 0;
  absl::Time time;
};

Status AppendChanges(Database& database, std::span<const VerdictChange> changes);

// A place in the log: just after this DID's entry of this revision.
struct ChangePosition {
  Revision revision = 0;
  std::string did;
};

// The first `limit` after `position`, up to revision `head`. `dids` is empty for all.
Result<std::vector<VerdictChange>> ReadVerdictChanges(Database& database,
                                                      const ChangePosition& position, Revision head,
                                                      std::span<const std::string> dids,
                                                      int64_t limit);

// One DID's last `limit` up to revision `head`, newest first.
Result<std::vector<VerdictChange>> ReadLatestChanges(Database& database, const std::string& did,
                                                     Revision head, int64_t limit);

}  // namespace vtr::store
