#pragma once

#include <memory>

#include "lib/http/internal/loop.h"
#include "lib/http/internal/transport.h"
#include "lib/http/server.h"

namespace vtr::http {

// Answers the transport's requests, one after another, on `loop`. The handler and the limits must
// last until the loop has stopped.
void ServeHttp(const std::shared_ptr<Loop>& loop, std::unique_ptr<Transport> transport,
               const Handler& handler, const ServerLimits& limits);

}  // namespace vtr::http
