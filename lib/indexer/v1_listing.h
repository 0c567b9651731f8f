#pragma once

#include <string>

#include "lib/indexer/endpoint.h"
#include "lib/indexer/v1_routes.h"

// Listing every row at a height. The v1 lists have no cursor but the time of modification, so
// paging cannot get past a page's worth of rows that share one millisecond.
namespace vtr::indexer::v1 {

// For trust registries, schemas and permissions. What paging cannot reach is read by id.
Status ListNumbered(const Endpoint& endpoint, const Table& table, At at,
                    const RowReceiver& receive);

// Fails when paging cannot reach them all.
Status ListPermissionsOf(const Endpoint& endpoint, const std::string& did, At at,
                         const RowReceiver& receive);

// For sessions and DIDs. Returns the keys that paging could not reach, which it finds by reading
// every block. Both these and the listed rows include DIDs that were later removed.
Result<KeySet> ListNamed(const Endpoint& endpoint, const Table& table, At at,
                         const RowReceiver& receive);

}  // namespace vtr::indexer::v1
