#include "services/callverifier/routes.h"

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "lib/metrics/metrics.h"

namespace vtr::callverifier {
namespace {

http::Response Reply(int status, const json::Value& body) {
  return {.status = status, .body = json::Write(body)};
}

// Errors have the shapes that the reference verifier's clients read.
http::Response Refusal(int status, std::string_view detail) {
  return Reply(status, json::Object{{"detail", CleanUtf8(detail)}});
}

http::Response Unprocessable(const Error& error) {
  const json::Object problem = {
      {"type", "value_error"}, {"loc", json::Array{"body"}}, {"msg", CleanUtf8(error.message)}};
  return Reply(422, json::Object{{"detail", json::Array{problem}}});
}

http::Response WrongMethod(const char* allowed) {
  http::Response refusal = Refusal(405, "Method Not Allowed");
  refusal.headers.push_back({"Allow", allowed});
  return refusal;
}

void ServeCall(Desk& desk, const http::Request& request, http::Responder respond) {
  if (request.method != "POST") return respond(WrongMethod("POST"));
  const Result<json::Value> body = json::Parse(request.body, {.values = 1000});
  Result<vvp::Call> call = body.ok() ? vvp::ReadCall(*body) : body.error();
  if (!call.ok()) return respond(Unprocessable(call.error()));
  call->identity = request.header("VVP-Identity").value_or("");
  if (request.path == "/verify-callee") {
    call->party = vvp::Call::Party::kCallee;
    const Status whole = vvp::RequireDialog(*call);
    if (!whole.ok()) return respond(Refusal(400, whole.error().message));
  }
  desk.Verify(*std::move(call), [respond = std::move(respond)](const Result<json::Value>& answer) {
    if (answer.ok()) return respond(Reply(200, *answer));
    respond(Refusal(answer.error().code == Code::kUnavailable ? 503 : 500, answer.error().message));
  });
}

http::Response Page(std::string_view path) {
  if (path == "/healthz") return Reply(200, json::Object{{"ok", true}});
  if (path == "/version") return Reply(200, json::Object{{"version", VTR_VERSION}});
  if (path == "/metrics") return {.content_type = metrics::kContentType, .body = metrics::Render()};
  if (path == "/v1/health" || path == "/v1/health/ready") {
    return Reply(200, json::Object{{"status", "ok"}});
  }
  return Refusal(404, "Not Found");
}

}  // namespace

void Route(Desk& desk, const http::Request& request, http::Responder respond) {
  if (request.path == "/verify" || request.path == "/verify-callee") {
    return ServeCall(desk, request, std::move(respond));
  }
  http::Response page = Page(request.path);
  respond(page.status == 200 && request.method != "GET" ? WrongMethod("GET, HEAD")
                                                        : std::move(page));
}

}  // namespace vtr::callverifier
