#include "services/gateway/gateway.h"

#include <algorithm>
#include <thread>

#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "services/gateway/router.h"
#include "services/gateway/rpc/server.h"

namespace vtr::gateway {

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  Core core(settings);
  const int threads = std::clamp(static_cast<int>(std::thread::hardware_concurrency()) - 1, 1, 8);
  const auto server =
      http::Server::Start({.host = settings.host, .port = settings.port, .threads = threads},
                          [&](const http::Request& request, http::Responder respond) {
                            Route(core, request, std::move(respond));
                          });
  if (!server.ok()) return Fail(Code::kInvalid, "{} (HOST and PORT)", server.error().message);
  log::Info("answering HTTP on {}:{}", settings.host, (*server)->port());
  const auto grpc = rpc::Server::Start(core, settings.host, settings.grpc_port);
  if (!grpc.ok()) return Fail(Code::kInvalid, "{} (HOST and GRPC_PORT)", grpc.error().message);
  log::Info("answering gRPC on {}:{}", settings.host, (*grpc)->port());

  while (Sleep(absl::Milliseconds(250), stop)) {
    const auto view = core.view();
    if (view->fatal) return *view->fatal;
    (*grpc)->SetServing(view->IsReady());
  }
  return {};
}

}  // namespace vtr::gateway
