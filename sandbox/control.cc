#include "sandbox/control.h"

#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::sandbox {
namespace {

bool IsLoopback(std::string_view peer) {
  return peer.starts_with("127.") || peer.starts_with("::ffff:127.") || peer == "::1";
}

http::Response Complaint(int status, std::string_view message) {
  return http::ErrorResponse(status, http::ReasonPhrase(status), message);
}

http::Response TakeSteps(Node& node, const http::Request& request) {
  const Result<json::Value> body = json::Parse(request.body);
  if (!body.ok() || body->elements().empty()) {
    return Complaint(
        400,
        fmt::format(R"(the body must be a step, as in {{"host": "shop"}}, or a list of them{})",
                    body.ok() ? "" : ": " + body.error().message));
  }
  const auto receipt = node.Perform({body->elements().begin(), body->elements().end()});
  if (!receipt.ok()) return Complaint(503, receipt.error().message);
  json::Object answer = {{"height", receipt->height},
                         {"time", vtr::FormatTime(receipt->time)},
                         {"results", receipt->scene.results}};
  if (const auto& refusal = receipt->scene.refusal) {
    answer = With({{"error", http::ReasonPhrase(400)},
                   {"message", refusal->message},
                   {"rule", refusal->rule},
                   {"field", refusal->field}},
                  answer);
  }
  return {.status = receipt->scene.refusal ? 400 : 200, .body = json::Write(answer)};
}

}  // namespace

http::Response Control(Node& node, const http::Request& request) {
  // A browser sends Origin, and any page could otherwise post to loopback.
  if (!IsLoopback(request.peer) || request.header("Origin")) {
    return Complaint(403, "the sandbox takes steps only from programs on its own machine");
  }
  if (request.method == "POST" && request.path == "/sandbox/v1/steps") {
    return TakeSteps(node, request);
  }
  if (request.method == "GET" && request.path == "/sandbox/v1/status") {
    return {.body = json::Write(node.Describe())};
  }
  return Complaint(404, "there are POST /sandbox/v1/steps and GET /sandbox/v1/status");
}

json::Object DescribeStage(const Stage& stage) {
  const Ledger& ledger = stage.network.ledger();
  const auto object_of = [](const auto& map) {
    json::Object object;
    for (const auto& [key, value] : map) object.Append(key, value);
    return object;
  };
  json::Object status = {{"height", ledger.height()},
                         {"time", vtr::FormatTime(ledger.Clock())},
                         {"settings", object_of(stage.network.Settings())},
                         {"accounts", object_of(stage.accounts)}};
  json::Object& hosts = status.Append("hosts", json::Object()).mutable_object();
  for (const auto& [name, actor] : stage.hosts) hosts.Append(name, actor->did());
  for (const auto& [module, key] : {std::pair("tr", "trust_registries"), std::pair("cs", "schemas"),
                                    std::pair("perm", "permissions")}) {
    status.Append(key,
                  stage.ids.contains(module) ? object_of(stage.ids.at(module)) : json::Object());
  }
  status.Append("balances",
                ledger.Read([&](const vpr::State& state) { return object_of(state.balances); }));
  return status;
}

}  // namespace vtr::sandbox
