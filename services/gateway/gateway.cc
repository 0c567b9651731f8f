#include "services/gateway/gateway.h"

#include <thread>

#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "lib/config/http_options.h"
#include "services/gateway/router.h"
#include "services/gateway/rpc/server.h"

namespace vtr::gateway {
namespace {

// After SIGTERM. The process has five seconds in all.
constexpr absl::Duration kGraceForWaits = absl::Milliseconds(2500);
constexpr absl::Duration kGraceForAnswers = absl::Milliseconds(3500);

void FinishAnswers(Core& core, http::Server& http, rpc::Server& grpc) {
  core.GiveUpWaitsAt(Now() + kGraceForWaits);
  const absl::Time deadline = Now() + kGraceForAnswers;
  const std::jthread beside([&] { grpc.Drain(deadline); });
  http.Drain(deadline);
}

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  Core core(settings);
  const std::string_view security = settings.tls_key.empty() ? "" : " with TLS";
  const auto http = http::Server::Start(config::ServerOptionsOf(settings),
                                        [&](const http::Request& request, http::Responder respond) {
                                          Route(core, request, std::move(respond));
                                        });
  if (!http.ok()) return Fail(Code::kInvalid, "{} (HOST and PORT)", http.error().message);
  log::Info("answering HTTP on {}:{}{}", settings.host, (*http)->port(), security);
  const auto grpc = rpc::Server::Start(core, settings);
  if (!grpc.ok()) return Fail(Code::kInvalid, "{} (HOST and GRPC_PORT)", grpc.error().message);
  log::Info("answering gRPC on {}:{}{}", settings.host, (*grpc)->port(), security);

  while (Sleep(absl::Milliseconds(250), stop)) {
    const auto view = core.view();
    if (view->fatal) return *view->fatal;
    (*grpc)->SetServing(view->IsReady());
  }
  FinishAnswers(core, **http, **grpc);
  return {};
}

}  // namespace vtr::gateway
