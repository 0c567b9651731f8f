#pragma once

#include "lib/ledger/step.h"
#include "lib/store/database.h"

namespace vtr::ingestor {

// The part of `reading` that would mend the mirror: its rows that differ from the mirror's newest,
// and its removed DIDs that the mirror still has. Those count as touched, as in a block.
//
// It is the word of one Indexer, which may itself have missed something. So it never undoes what a
// ledger cannot undo: a revocation, an end date, a slash or a count.
Result<ledger::Step> FindRepairs(store::Database& database, ledger::Step reading);

}  // namespace vtr::ingestor
