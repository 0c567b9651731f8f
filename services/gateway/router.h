#pragma once

#include "lib/http/server.h"
#include "services/gateway/core/core.h"

namespace vtr::gateway {

// Passes an HTTP request to its route. Pages of any origin may call every route.
void Route(Core& core, const http::Request& request, http::Responder respond);

}  // namespace vtr::gateway
