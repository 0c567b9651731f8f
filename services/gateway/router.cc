#include "services/gateway/router.h"

#include "lib/base/text.h"
#include "services/gateway/core/meter.h"
#include "services/gateway/graphql_transport/over_http.h"
#include "services/gateway/pages.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway {
namespace {

struct Endpoint {
  std::string_view method;
  std::string_view path;
  void (*serve)(Core&, const http::Request&, http::Responder);
};

constexpr Endpoint kEndpoints[] = {
    {"GET", "/v1/trust/resolve", rest::Resolve},
    {"POST", "/v1/trust/refresh", rest::Refresh},
    {"GET", "/v1/trust/issuer-authorization", rest::IssuerAuthorization},
    {"GET", "/v1/trust/verifier-authorization", rest::VerifierAuthorization},
    {"GET", "/v1/trust/ecosystem-participant", rest::EcosystemParticipant},
    {"POST", "/v1/trust/verify-credential", rest::VerifyCredential},
    {"POST", "/trqp/v2/authorization", rest::TrqpAuthorization},
    {"GET", gql::kPath, gql::Serve},
    {"POST", gql::kPath, gql::Serve},
    {"GET", "/v1/logo", rest::LogoImage},
    {"GET", "/v1/trust/reattemptable-resources", rest::ReattemptableResources},
    {"GET", "/metrics", rest::Metrics},
    {"GET", "/v1/health", rest::Health},
    {"GET", "/v1/health/ready", rest::Readiness},
    {"GET", "/resolver/v1/version", rest::Version},
};

http::Response Preflight(const http::Request& request, const std::string& methods) {
  return {.status = 204,
          .content_type = "",
          .headers = {{"Access-Control-Allow-Methods", methods},
                      {"Access-Control-Allow-Headers",
                       std::string(request.header("access-control-request-headers").value_or("*"))},
                      {"Access-Control-Max-Age", "86400"}}};
}

// For a request that no endpoint takes. `methods` are those that its path allows.
http::Response Unrouted(const http::Request& request, const std::string& methods) {
  if (methods.empty()) {
    return http::ErrorResponse(404, "Not Found", "there is no route " + Quote(request.path));
  }
  if (request.method == "OPTIONS") return Preflight(request, methods);
  const std::string message = request.path + " takes " + methods;
  http::Response response = request.path == gql::kPath
                                ? gql::Declined(405, message)
                                : http::ErrorResponse(405, "Method Not Allowed", message);
  response.headers.push_back({"Allow", methods});
  return response;
}

// One for each endpoint, then one for the pages, and a last for all other requests.
const std::vector<RouteMeter>& Meters() {
  static const auto* const all = [] {
    auto* meters = new std::vector<RouteMeter>();
    for (const Endpoint& endpoint : kEndpoints) {
      meters->emplace_back(endpoint.path == gql::kPath ? "graphql" : "rest", endpoint.path, "200");
    }
    meters->emplace_back("rest", "page", "200");
    meters->emplace_back("rest", "other", "404");
    return meters;
  }();
  return *all;
}

// Adds what every answer has in common.
http::Responder Finishing(const RouteMeter& meter, http::Responder respond) {
  return [&meter, began = RouteMeter::Clock::now(),
          respond = std::move(respond)](http::Response response) {
    meter.Record(std::to_string(response.status), began);
    response.headers.push_back({"Access-Control-Allow-Origin", "*"});
    response.headers.push_back({"Access-Control-Expose-Headers", "*"});
    respond(std::move(response));
  };
}

}  // namespace

void Route(Core& core, const http::Request& request, http::Responder respond) {
  std::vector<std::string> methods;
  for (size_t i = 0; i < std::size(kEndpoints); ++i) {
    const Endpoint& endpoint = kEndpoints[i];
    if (endpoint.path != request.path) continue;
    if (endpoint.method == request.method) {
      return endpoint.serve(core, request, Finishing(Meters()[i], std::move(respond)));
    }
    methods.emplace_back(endpoint.method);
  }
  if (IsPage(request.path)) {
    if (request.method == "GET") {
      return Finishing(Meters()[std::size(kEndpoints)], std::move(respond))(ServePage(request));
    }
    methods.emplace_back("GET");
  }
  Finishing(Meters().back(), std::move(respond))(Unrouted(request, Join(methods, ", ")));
}

}  // namespace vtr::gateway
