#include "cli/tools/server.h"

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/http/url.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::tools {
namespace {

// A refresh waits for hosts.
constexpr absl::Duration kServerTimeout = absl::Seconds(90);

Code CodeOfStatus(int status) {
  if (status == 404) return Code::kNotFound;
  return status >= 500 || status == 429 ? Code::kUnavailable : Code::kInvalid;
}

}  // namespace

std::string LocalAddress(const std::string& host) {
  return host == "0.0.0.0" || host == "::" ? "127.0.0.1" : host;
}

std::string LocalUrl(const std::string& host, uint16_t port) {
  const std::string address = LocalAddress(host);
  const bool ipv6 = address.find(':') != std::string::npos;
  return fmt::format("http://{}:{}", ipv6 ? "[" + address + "]" : address, port);
}

Result<Server> Server::At(std::string address, const config::Settings& settings,
                          std::stop_token stop) {
  address = Trim(address);
  if (address.empty()) {
    address = LocalUrl(settings.host, settings.port);
    if (!settings.tls_key.empty()) address.insert(4, "s");
  }
  Server server;
  server.is_guessed_ = address.find("://") == std::string::npos;
  if (server.is_guessed_) address.insert(0, "http://");
  const auto url = http::ParseUrl(address);
  if (!url.ok() || !url->scheme.starts_with("http") || !url->query.empty()) {
    return Fail(Code::kInvalid, "--server must be a URL such as http://127.0.0.1:3000{}",
                url.ok() ? "" : ": " + url.error().message);
  }
  server.url_ = url->ToString();
  server.url_.erase(server.url_.find_last_not_of('/') + 1);
  server.stop_ = std::move(stop);
  ASSIGN_OR_RETURN(server.client_, http::Client::Create({.https_only = false,
                                                         .guard_addresses = false,
                                                         .extra_ca_file = settings.extra_ca_file}));
  return server;
}

Result<json::Value> Server::Get(std::string_view path, const http::Fields& parameters) const {
  std::string url = url_ + std::string(path);
  char separator = '?';
  for (const auto& [name, value] : parameters) {
    if (!value.empty()) url += std::exchange(separator, '&') + name + "=" + PercentEncode(value);
  }
  return Send({.url = std::move(url)});
}

Result<json::Value> Server::Post(std::string_view path, const json::Value& body,
                                 http::Fields headers) const {
  headers.push_back({"Content-Type", "application/json"});
  return Send(
      {.url = url_ + std::string(path), .headers = std::move(headers), .body = json::Write(body)});
}

Result<json::Value> Server::Query(std::string_view query, json::Object variables) const {
  ASSIGN_OR_RETURN(
      const json::Value reply,
      Post("/graphql", json::Object{{"query", query}, {"variables", std::move(variables)}}));
  return reply["data"];
}

Result<json::Value> Server::Send(http::ClientRequest request) const {
  request.timeout = kServerTimeout;
  request.max_bytes = size_t{128} << 20;
  const auto reply = client_->Get(std::move(request), stop_);
  if (!reply.ok()) {
    return Fail(Code::kUnavailable,
                "no answer from {}: {}. Start a resolver with `vtr up`, or name one with --server",
                url_, reply.error().message);
  }
  auto body = json::Parse(reply->body, {.depth = 128, .values = 10'000'000});
  if (body.ok() && !(*body)["errors"].array().empty()) {
    return GraphqlError((*body)["errors"].array()[0]);
  }
  // Fees that are due are an answer.
  if (body.ok() && (reply->status == 200 || reply->status == 402)) return body;
  if (!body.ok() || (*body)["message"].string().empty() ||
      (*body)["message"].string().starts_with("there is no route")) {
    return Fail(Code::kUnavailable, "{} answered {}, but not as a resolver does; check --server",
                url_, reply->status);
  }
  return Error{CodeOfStatus(reply->status), (*body)["message"].string()};
}

Error GraphqlError(const json::Value& error) {
  const std::string& code = error["extensions"]["code"].string();
  const bool is_ours = code == "BAD_USER_INPUT" || code == "GONE" || code == "AHEAD";
  return {is_ours ? Code::kInvalid : Code::kUnavailable, error["message"].string()};
}

}  // namespace vtr::tools
