#pragma once

#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <memory>
#include <optional>
#include <string>

#include "lib/config/settings.h"
#include "lib/rpc/listener.h"

namespace vtr::rpc {

// Serves one gRPC service on HOST and GRPC_PORT, with the standard health and reflection services.
class Host {
 public:
  // Cancels the calls that remain.
  ~Host() { Drain(Now()); }

  // `service` must outlive this. Fails with kInvalid.
  Status Listen(grpc::Service& service, std::string name, const config::Settings& settings);

  int port() const { return port_; }
  // What the health service says. It starts as false.
  void SetServing(bool serving);
  // Takes no more connections, and says that it is not serving.
  void StopListening();
  // Also waits for the calls to finish. Those that are left at the deadline are cancelled.
  void Drain(absl::Time deadline);

 private:
  std::string name_;
  std::unique_ptr<grpc::Server> server_;
  std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
  std::unique_ptr<Listener> listener_;
  int port_ = 0;
  std::optional<bool> serving_;
};

}  // namespace vtr::rpc
