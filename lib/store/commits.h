#pragma once

#include <map>
#include <span>

#include "lib/store/database.h"
#include "lib/store/rows.h"

// A database that was restored, or that took over while it was behind, gives revision numbers out a
// second time. A number together with the time of its commit names one content only.
namespace vtr::store {

// The revisions that a database can be read at.
struct Extent {
  Revision oldest = 0;
  Revision newest = 0;
  // Of the revision that was asked about; nothing if it is not there.
  OptionalTime committed_at;
};

Result<Extent> ReadExtent(Database& database, Revision revision);

// Of those that are there.
Result<std::map<Revision, absl::Time>> FindCommitTimes(Database& database,
                                                       std::span<const Revision> revisions);

}  // namespace vtr::store
