#pragma once

#include <stop_token>
#include <vector>

#include "lib/http/client.h"

namespace vtr::indexer {

// Makes the requests over a few connections at once, and gives the replies in their order. Each has
// the status 200 or 404: the first other outcome fails the batch with kUnavailable, and nothing
// more is sent. A quick failure, as on a stale connection, or a 5xx is first tried once more.
Result<std::vector<http::ClientResponse>> FetchBatch(http::Client& client,
                                                     std::vector<http::ClientRequest> requests,
                                                     const std::stop_token& stop);

}  // namespace vtr::indexer
