#include "services/gateway/router.h"

#include "lib/base/text.h"
#include "services/gateway/graphql_transport/over_http.h"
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
    {"POST", "/trqp/v2/authorization", rest::TrqpAuthorization},
    {"GET", gql::kPath, gql::Serve},
    {"POST", gql::kPath, gql::Serve},
    {"GET", "/v1/logo", rest::LogoImage},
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

}  // namespace

void Route(Core& core, const http::Request& request, http::Responder respond) {
  http::Responder respond_to_any = [respond = std::move(respond)](http::Response response) {
    response.headers.push_back({"Access-Control-Allow-Origin", "*"});
    response.headers.push_back({"Access-Control-Expose-Headers", "*"});
    respond(std::move(response));
  };
  std::vector<std::string> methods;
  for (const Endpoint& endpoint : kEndpoints) {
    if (endpoint.path != request.path) continue;
    if (endpoint.method == request.method) {
      return endpoint.serve(core, request, std::move(respond_to_any));
    }
    methods.emplace_back(endpoint.method);
  }
  respond_to_any(Unrouted(request, Join(methods, ", ")));
}

}  // namespace vtr::gateway
