#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/ledger/step.h"
#include "lib/store/database.h"
#include "lib/store/versioned.h"
#include "lib/trust/rules.h"

// What is committed, what has been before it, and what the next commit still has to do.
namespace vtr::store {

struct RegistryState {
  std::string id;
  bool production = false;
  // lastProcessedBlock; nothing until its initial sync is committed.
  std::optional<ledger::Height> height;
  // How far its rows are written, those of the next revision included.
  std::optional<ledger::Cursor> cursor;
  std::optional<ledger::Height> indexer_height;
  bool unreachable = false;
};

// How far a long round, such as an initial sync, has come.
struct SyncProgress {
  // Follows the counts, as in "DIDs fetched".
  std::string stage;
  int64_t done = 0;
  int64_t total = 0;
};

struct Head {
  Revision revision = 0;
  // Earlier revisions are pruned, or about to be.
  Revision oldest_revision = 0;
  // The primary one first.
  std::vector<RegistryState> registries;
  trust::Rules rules;
  std::string verdict_settings;
  std::string fetch_settings;
  // Of the next revision. Its total is 0 until some is noted.
  SyncProgress progress;

  // The primary registry's lastProcessedBlock.
  std::optional<ledger::Height> height() const {
    return registries.empty() ? std::nullopt : registries[0].height;
  }
};

// One consistent reading.
Result<Head> ReadHead(Database& database);

// Makes these the registries, in this order, and notes the settings. Those that stay keep their
// place on the chain.
Status Configure(Database& database, const Head& head);

Status PutCursor(Database& database, const std::string& registry, const ledger::Cursor& cursor);
// `tip` is nothing when the Indexer could not be reached.
Status PutIndexerState(Database& database, const std::string& registry,
                       std::optional<ledger::Height> tip);

Status PutProgress(Database& database, const SyncProgress& progress);

// How much of a subject's evidence must be fetched again. The database stores these numbers.
enum class Urge {
  kNothing = 0,
  kWhatIsDue = 1,     // What is missing or past its time.
  kOwnDocuments = 2,  // Also its DID document, its presentations and whatever is failing.
  kAllDocuments = 3,  // Also its VTJSCs and status lists.
};

struct DirtySubjects {
  Urge urge = Urge::kNothing;
  std::vector<std::string> subjects;
};

// Once anything is dirty, even an empty list, the next revision must be committed.
Status AddDirty(Database& database, const DirtySubjects& dirty);
Result<std::vector<DirtySubjects>> ReadDirty(Database& database);

struct RevisionInfo {
  Revision id = 0;
  absl::Time committed_at;
  ledger::Height height = 0;

  bool operator==(const RevisionInfo&) const = default;
};

// Moves every registry's lastProcessedBlock up to its cursor.
Status PublishHeights(Database& database);

// Makes the revision after the head visible, with the heights, and clears what was dirty. `changed`
// is nothing when readers must take everything as changed.
Status PublishRevision(Database& database, const RevisionInfo& revision,
                       const std::optional<std::vector<Mark>>& changed);

// The marks that the revisions in (after, until] changed, or nothing if they are not all known.
Result<std::optional<std::vector<Mark>>> ReadChanges(Database& database, Revision after,
                                                     Revision until);

// The last revision up to `head` at or before a height of `registry`, or a time. Nothing when
// none so early is kept.
Result<std::optional<RevisionInfo>> FindRevisionAtHeight(Database& database, Revision head,
                                                         const std::string& registry,
                                                         ledger::Height height);
Result<std::optional<RevisionInfo>> FindRevisionAtTime(Database& database, Revision head,
                                                       absl::Time time);

}  // namespace vtr::store
