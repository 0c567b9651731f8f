#pragma once

#include <grpcpp/server_context.h>
#include <grpcpp/support/server_callback.h>

#include <memory>
#include <mutex>
#include <thread>
#include <vector>

#include "services/gateway/core/core.h"
#include "services/gateway/core/meter.h"
#include "vtr/v1/resolver.pb.h"

namespace vtr::gateway::rpc {

// The open WatchVerdicts calls, and a thread that drops those whose clients have stopped reading.
// Safe from any thread.
class VerdictStreams {
 public:
  using Reactor = grpc::ServerWriteReactor<v1::WatchVerdictsResponse>;

  explicit VerdictStreams(Core& core);

  Reactor* Open(grpc::CallbackServerContext& context, const v1::WatchVerdictsRequest& request);
  // Ends every stream with UNAVAILABLE.
  void CloseAll();

 private:
  class Stream;

  std::vector<std::shared_ptr<Stream>> Living();

  Core& core_;
  const RouteMeter meter_{"grpc", "WatchVerdicts", "CANCELLED"};
  std::mutex mutex_;
  std::vector<std::weak_ptr<Stream>> streams_;
  std::jthread patrol_;
};

}  // namespace vtr::gateway::rpc
