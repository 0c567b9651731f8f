#include <algorithm>

#include "cli/commands.h"
#include "lib/base/text.h"
#include "lib/http/client.h"

namespace vtr::cli {
namespace {

constexpr std::string_view kOnMetricsPort[] = {"ingestor", "dereferencer", "evaluator", "sandbox"};

Result<std::string> ListenerOf(std::string_view target, const config::Settings& settings) {
  if (target.find("://") != target.npos) {
    return std::string(target.substr(0, target.find_last_not_of('/') + 1));
  }
  const bool is_on_port = target == "gateway" || target == "call-verifier";
  if (!is_on_port && std::ranges::count(kOnMetricsPort, target) == 0) {
    return Fail(Code::kInvalid, "{} is neither a service nor a URL such as http://127.0.0.1:3000",
                Quote(target));
  }
  if (is_on_port && !settings.tls_certificate.empty()) {
    return Fail(Code::kInvalid, "the {} serves TLS: give a URL that its certificate is for",
                target);
  }
  const uint16_t port = is_on_port ? settings.port : settings.metrics_port;
  if (port == 0) {
    return Fail(Code::kInvalid, "the {}'s port is not fixed: set {}, or give its URL", target,
                is_on_port ? "PORT" : "METRICS_PORT");
  }
  return tools::LocalUrl(settings.host, port);
}

}  // namespace

Status CheckHealth(const Invocation& invocation) {
  ASSIGN_OR_RETURN(const config::Settings settings, Configure(invocation));
  ASSIGN_OR_RETURN(const std::string listener, ListenerOf(invocation.target, settings));
  ASSIGN_OR_RETURN(const auto client,
                   http::Client::Create({.https_only = false,
                                         .guard_addresses = false,
                                         .extra_ca_file = settings.extra_ca_file}));
  const std::string url = listener + (invocation.ready ? "/v1/health/ready" : "/v1/health");
  const auto reply = client->Get({.url = url, .timeout = absl::Seconds(5)}, invocation.stop);
  if (!reply.ok()) return Fail(reply.error().code, "no answer: {}", reply.error().message);
  if (reply->status != 200) {
    return Fail(Code::kUnavailable, "{} answered {}: {}", url, reply->status, Trim(reply->body));
  }
  fmt::print("{}\n", Trim(reply->body));
  return {};
}

}  // namespace vtr::cli
