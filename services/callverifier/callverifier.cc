#include "services/callverifier/callverifier.h"

#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "lib/config/http_options.h"
#include "lib/rpc/host.h"
#include "lib/vvp/web.h"
#include "services/callverifier/methods.h"
#include "services/callverifier/routes.h"

namespace vtr::callverifier {

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  // A stop ends the fetches, so calls in progress are answered at once, as indeterminate.
  ASSIGN_OR_RETURN(vvp::Fetch fetch, vvp::FetchFromWeb(settings, stop));
  Result<acdc::Schemas> schemas = acdc::Schemas::Load(settings.calls.schema_folder);
  if (!schemas.ok()) return Fail(Code::kInvalid, "VVP_SCHEMA_DIR: {}", schemas.error().message);
  vvp::Evidence evidence(settings.calls, *std::move(schemas), Metered(std::move(fetch)),
                         settings.cache_megabytes << 20);
  Desk desk(evidence);

  const auto http = http::Server::Start(config::ServerOptionsOf(settings),
                                        [&](const http::Request& request, http::Responder respond) {
                                          Route(desk, request, std::move(respond));
                                        });
  if (!http.ok()) return Fail(Code::kInvalid, "{} (HOST and PORT)", http.error().message);
  Methods methods(desk);
  rpc::Host grpc;
  const Status listening =
      grpc.Listen(methods, v1::CallVerifierService::service_full_name(), settings);
  if (!listening.ok()) {
    return Fail(Code::kInvalid, "{} (HOST and GRPC_PORT)", listening.error().message);
  }
  grpc.SetServing(true);
  log::Info("answering HTTP on {0}:{1} and gRPC on {0}:{2}", settings.host, (*http)->port(),
            grpc.port());
  if (settings.calls.witnesses.empty()) {
    log::Warn("VVP_WITNESS_URLS is not set: revocation rests on hosts that callers name");
  }

  while (Sleep(absl::Hours(1), stop)) {
  }
  const absl::Time deadline = Now() + absl::Milliseconds(3500);
  const std::jthread beside([&] { grpc.Drain(deadline); });
  (*http)->Drain(deadline);
  return {};
}

}  // namespace vtr::callverifier
