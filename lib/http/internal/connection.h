#pragma once

#include <memory>

#include "lib/http/internal/capacity.h"
#include "lib/http/internal/loop.h"
#include "lib/http/internal/transport.h"
#include "lib/http/server.h"

namespace vtr::http {

// What all the connections of a server share.
struct Venue {
  ServerLimits limits;
  Handler handler;
  std::shared_ptr<Capacity> capacity;
};

// Answers the transport's requests, one after another, on `loop`; or, if there is no seat for it,
// the first with 503. The venue must last until the loop has stopped.
void ServeHttp(const std::shared_ptr<Loop>& loop, std::unique_ptr<Transport> transport,
               const Venue& venue);

}  // namespace vtr::http
