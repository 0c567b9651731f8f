#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "services/gateway/core/core.h"

namespace vtr::gateway::rpc {

// Serves vtr.v1.ResolverService, with gRPC's standard health and reflection services. Destroying it
// ends the streams with UNAVAILABLE, and gives other calls a second to finish.
class Server {
 public:
  // Port 0 is any free one. Fails with kInvalid when it cannot listen.
  static Result<std::unique_ptr<Server>> Start(Core& core, const std::string& host, uint16_t port);
  virtual ~Server() = default;

  virtual int port() const = 0;
  // What the health service says. It starts as false.
  virtual void SetServing(bool serving) = 0;
};

}  // namespace vtr::gateway::rpc
