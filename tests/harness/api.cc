#include "tests/harness/api.h"

#include "lib/base/encoding.h"
#include "tests/harness/program.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

Reply ReplyOf(Result<http::ClientResponse> response) {
  if (!response.ok()) return {.body = response.error().message};
  const Result<json::Value> body = json::Parse(response->body);
  return {response->status, std::move(response->headers), body.ok() ? *body : response->body};
}

void RequireOk(const Reply& reply, std::string_view action, std::string_view did) {
  if (reply.status == 200) return;
  throw std::runtime_error(
      fmt::format("{} {} gave {}: {}", action, did, reply.status, json::Write(reply.body)));
}

}  // namespace

std::string_view Reply::header(std::string_view name) const {
  return http::FindHeader(headers, name).value_or("");
}

Api::Api()
    : client_(Must(http::Client::Create(
          {.https_only = false, .guard_addresses = false, .connections_per_host = 64}))) {}

std::future<Reply> Api::Send(std::string_view target, std::optional<std::string> body) {
  http::ClientRequest request = {
      .url = port_.url().append(target), .timeout = absl::Minutes(1), .body = std::move(body)};
  if (request.body) request.headers.push_back({"Content-Type", "application/json"});
  const auto reply = std::make_shared<std::promise<Reply>>();
  std::future<Reply> future = reply->get_future();
  client_->Fetch(std::move(request), [reply](Result<http::ClientResponse> response) {
    reply->set_value(ReplyOf(std::move(response)));
  });
  return future;
}

Reply Api::Get(std::string_view path, const Query& query) {
  std::vector<std::string> fields;
  for (const auto& [name, value] : query) fields.push_back(name + "=" + PercentEncode(value));
  return Send(fmt::format("{}?{}", path, Join(fields, "&")), std::nullopt).get();
}

Reply Api::Post(std::string_view path, const json::Value& body) {
  return StartPost(path, body).get();
}

std::future<Reply> Api::StartPost(std::string_view path, const json::Value& body) {
  return Send(path, json::Write(body));
}

Reply Api::TryResolve(const std::string& did, Query query) {
  query["did"] = did;
  return Get("/v1/trust/resolve", query);
}

json::Value Api::Resolve(const std::string& did, const Query& query) {
  Reply reply = TryResolve(did, query);
  RequireOk(reply, "resolving", did);
  return std::move(reply.body);
}

std::string Api::Verdict(const std::string& did, const Query& query) {
  const Reply reply = TryResolve(did, query);
  return reply.status == 200 ? reply.body["trustStatus"].string() : std::to_string(reply.status);
}

void Api::Refresh(const std::string& did) {
  Reply reply;
  Eventually([&] {
    reply = Post("/v1/trust/refresh", json::Object{{"did", did}});
    return reply.status != 429;
  });
  RequireOk(reply, "refreshing", did);
}

std::vector<std::string> Pluck(const json::Value& array, std::string_view member) {
  std::vector<std::string> values;
  for (const json::Value& element : array.array()) values.push_back(element[member].string());
  return values;
}

}  // namespace vtr::test
