#pragma once

#include <vector>

#include "lib/ledger/step.h"
#include "lib/store/versioned.h"

namespace vtr::ingestor {

// What the search needs of these trust registries and schemas.
std::vector<store::Heading> HeadingsOf(const ledger::Rows& rows);

}  // namespace vtr::ingestor
