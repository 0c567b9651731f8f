#include "lib/metrics/monitor.h"

#include "lib/base/log.h"
#include "lib/http/server.h"
#include "lib/json/write.h"
#include "lib/metrics/metrics.h"

namespace vtr::metrics {
namespace {

// Only scrapers and probes come here, and they must not use up the service's open files.
constexpr size_t kMostMonitorConnections = 64;

const Gauge kReady("vtr_ready", "1 while /v1/health/ready on METRICS_PORT answers 200.");

http::Response HealthResponse(const Status& status) {
  if (status.ok()) return {.body = json::Write(json::Object{{"status", "ok"}})};
  const json::Object body = {{"status", "unavailable"},
                             {"message", log::WithoutSecrets(status.error().message)}};
  return {.status = 503, .body = json::Write(body)};
}

http::Response Answer(const http::Request& request, const std::function<Status()>& readiness) {
  if (request.method != "GET") {
    http::Response refusal = http::ErrorResponse(405, "Method Not Allowed", "only GET is served");
    refusal.headers.push_back({"Allow", "GET, HEAD"});
    return refusal;
  }
  if (request.path == "/metrics") {
    kReady.Set(readiness().ok() ? 1 : 0);
    return {.content_type = kContentType, .body = Render()};
  }
  if (request.path == "/v1/health") return HealthResponse({});
  if (request.path == "/v1/health/ready") return HealthResponse(readiness());
  return http::ErrorResponse(404, "Not Found",
                             "this port serves /metrics, /v1/health and /v1/health/ready");
}

class HttpMonitor final : public Monitor {
 public:
  explicit HttpMonitor(std::unique_ptr<http::Server> server) : server_(std::move(server)) {}
  uint16_t port() const override { return server_->port(); }

 private:
  const std::unique_ptr<http::Server> server_;
};

}  // namespace

Result<std::unique_ptr<Monitor>> Monitor::Start(const std::string& host, uint16_t port,
                                                std::function<Status()> readiness) {
  auto server = http::Server::Start(
      {.host = host, .port = port, .limits = {.connections = kMostMonitorConnections}},
      [readiness = std::move(readiness)](const http::Request& request,
                                         const http::Responder& respond) {
        respond(Answer(request, readiness));
      });
  if (!server.ok()) {
    return Fail(server.error().code, "HOST and METRICS_PORT: {}", server.error().message);
  }
  log::Info("metrics and health are on port {}", (*server)->port());
  return std::make_unique<HttpMonitor>(*std::move(server));
}

}  // namespace vtr::metrics
