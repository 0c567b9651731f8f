#pragma once

#include <optional>
#include <string>

#include "lib/store/head.h"

namespace vtr::store {

// The height of `registry` at the revision that was in force at `since` or, if there is none so
// early, at its first. Nothing when it has no revision up to `head`.
Result<std::optional<ledger::Height>> FirstHeightSince(Database& database, Revision head,
                                                       const std::string& registry,
                                                       absl::Time since);

}  // namespace vtr::store
