#include "cli/tools/server.h"
#include "cli/tools/tools.h"
#include "lib/base/mailbox.h"
#include "lib/http/websocket.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::tools {
namespace {

constexpr std::string_view kSubscription = R"(
  subscription($dids: [String!], $after: String) {
    verdictChanges(dids: $dids, after: $after) {
      cursor did previousTrustStatus trustStatus reason production blockHeight changedAt
    }
  })";

// Speaks graphql-transport-ws, and after each new connection resumes at the last cursor.
http::WebSocketHandler Subscriber(const std::vector<std::string>& dids, std::string cursor,
                                  Mailbox<Result<json::Value>>& changes) {
  return {
      .subprotocol = "graphql-transport-ws",
      .on_open = [](const auto& socket) { socket->Send(R"({"type":"connection_init"})"); },
      .on_message =
          [&, cursor = std::move(cursor)](const auto& socket, const std::string& text) mutable {
            const auto parsed = json::Parse(text);
            if (!parsed.ok()) return;
            const std::string& type = (*parsed)["type"].string();
            const json::Value& payload = (*parsed)["payload"];
            if (type == "ping") socket->Send(R"({"type":"pong"})");
            if (type == "connection_ack") {
              const json::Object variables = {{"dids", json::Array(dids.begin(), dids.end())},
                                              {"after", cursor}};
              socket->Send(json::Write(json::Object{
                  {"type", "subscribe"},
                  {"id", "1"},
                  {"payload", json::Object{{"query", kSubscription}, {"variables", variables}}}}));
            }
            const json::Value& errors = type == "error" ? payload : payload["errors"];
            if (!errors.array().empty()) {
              const Error error = GraphqlError(errors.array()[0]);
              if (error.code == Code::kUnavailable) return socket->Close(1000, "");
              changes.Post(error);
            } else if (type == "next") {
              cursor = payload["data"]["verdictChanges"]["cursor"].string();
              changes.Post(payload["data"]["verdictChanges"]);
            }
          }};
}

void ShowChange(const Console& console, const json::Value& change) {
  if (console.wants_json()) return console.Line(Inert(json::Write(change)));
  const auto status = [&](std::string_view member) {
    return change[member].is_null() ? "untracked" : console.PaintStatus(change[member].string());
  };
  console.Line(fmt::format("{}  block {}  {}  {} -> {} {}", Inert(change["changedAt"].string()),
                           Inert(Show(change["blockHeight"])), Inert(change["did"].string()),
                           status("previousTrustStatus"), status("trustStatus"),
                           Inert(change["reason"].string())));
}

}  // namespace

Result<Answer> Watch(const Call& call) {
  ASSIGN_OR_RETURN(const Server server, Server::At(call.options.server, call.settings, call.stop));
  ASSIGN_OR_RETURN(const json::Value data, server.Query("{ status { changeCursor blockHeight } }"));
  const std::string& present = data["status"]["changeCursor"].string();
  if (present.empty()) {
    return Fail(Code::kUnavailable, "the first sync is not done; see `vtr status --wait`");
  }
  const std::string& after = call.options.after;
  Mailbox<Result<json::Value>> changes;
  ASSIGN_OR_RETURN(const auto socket,
                   http::WebSocketClient::Start(
                       {.url = "ws" + server.url().substr(4) + "/graphql",
                        .extra_ca_file = call.settings.extra_ca_file,
                        .longest_pause = absl::Seconds(5)},
                       Subscriber(call.options.dids, after.empty() ? present : after, changes)));
  if (!call.console.wants_json()) {
    fmt::print(stderr, "Watching {} at block {}. Ctrl-C stops.\n", server.url(),
               Inert(Show(data["status"]["blockHeight"])));
  }
  while (!call.stop.stop_requested()) {
    for (const Result<json::Value>& change : changes.Take(absl::Seconds(1), call.stop)) {
      RETURN_IF_ERROR(change);
      ShowChange(call.console, *change);
      if (std::ferror(stdout) != 0) return Answer::kYes;
    }
  }
  return Answer::kYes;
}

}  // namespace vtr::tools
