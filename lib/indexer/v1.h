#pragma once

#include <memory>

#include "lib/indexer/dialect.h"
#include "lib/indexer/endpoint.h"

namespace vtr::indexer::v1 {

// The API under /verana/*/v1, as release 1.3 of the Indexer serves it.
std::unique_ptr<Dialect> MakeDialect(Endpoint endpoint);

}  // namespace vtr::indexer::v1
