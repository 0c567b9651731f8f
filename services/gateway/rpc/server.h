#pragma once

#include <memory>

#include "services/gateway/core/core.h"

namespace vtr::gateway::rpc {

// Serves vtr.v1.ResolverService, with gRPC's standard health and reflection services.
class Server {
 public:
  // Fails with kInvalid when it cannot listen.
  static Result<std::unique_ptr<Server>> Start(Core& core, const config::Settings& settings);
  // Cancels the calls that remain.
  virtual ~Server() = default;

  virtual int port() const = 0;
  // What the health service says. It starts as false.
  virtual void SetServing(bool serving) = 0;
  // Takes no more calls, ends the streams with UNAVAILABLE, and returns once the other calls have
  // finished. Those that are left at the deadline are cancelled.
  virtual void Drain(absl::Time deadline) = 0;
};

}  // namespace vtr::gateway::rpc
