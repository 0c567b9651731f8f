#pragma once

#include <span>
#include <string>
#include <string_view>

#include "lib/store/database.h"
#include "lib/store/rows.h"

// Deleting what no readable revision shows. Only the leader does so, and only between rounds: in a
// round, new documents are not yet referred to.
namespace vtr::store {

// Makes the revision that was in force at `since` the oldest that can be read, unless a later one
// already is.
Status RaiseOldestRevision(Database& database, absl::Time since);

// How far a sweep has come. It starts from the default.
struct SweepPosition {
  // The key of the last row looked at.
  std::string after;
  bool done = false;
};

// One pass over one table, a short step at a time.
struct Sweep {
  std::string table;
  std::string sql;

  // Looks at up to `limit` rows, and returns how many it deleted. It leaves the `spared` documents.
  Result<int64_t> Step(Database& database, SweepPosition& position, int64_t limit,
                       std::span<const std::string> spared = {}) const;
};

// Each frees rows for those after it.
std::span<const Sweep> AllSweeps();

}  // namespace vtr::store
