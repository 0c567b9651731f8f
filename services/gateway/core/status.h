#pragma once

#include <optional>

#include "services/gateway/core/core.h"

namespace vtr::gateway {

// The oldest height of the primary registry that can still be read. Nothing if there is none.
Result<std::optional<ledger::Height>> EarliestHeight(Core& core, Reader& reader);

}  // namespace vtr::gateway
