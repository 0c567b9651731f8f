#pragma once

#include <memory>

#include "lib/indexer/dialect.h"
#include "lib/indexer/endpoint.h"

namespace vtr::indexer::v4 {

// The API under /v4. Its ecosystems are our trust registries, and its participants our permissions.
std::unique_ptr<Dialect> MakeDialect(Endpoint endpoint);

}  // namespace vtr::indexer::v4
