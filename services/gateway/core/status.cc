#include "services/gateway/core/status.h"

#include "lib/store/history.h"

namespace vtr::gateway {

Result<std::optional<ledger::Height>> EarliestHeight(Core& core, Reader& reader) {
  const Snapshot& snapshot = reader.snapshot();
  ASSIGN_OR_RETURN(store::Database* const database, reader.database());
  return store::FirstHeightSince(*database, snapshot.view->head.revision,
                                 snapshot.primary_registry(), Now() - core.retention());
}

}  // namespace vtr::gateway
