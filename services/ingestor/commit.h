#pragma once

#include <optional>
#include <vector>

#include "lib/store/head.h"
#include "services/ingestor/docket.h"
#include "services/ingestor/leader.h"

namespace vtr::ingestor {

// Writes the open cases and moves the head, in one durable transaction. This is the only moment at
// which readers see anything change. `marks` are those of the ledger rows that were written ahead;
// nothing if they are not known.
Status Commit(Leader& leader, Docket& docket, const store::RevisionInfo& revision,
              std::optional<std::vector<store::Mark>> marks);

}  // namespace vtr::ingestor
