#include "services/gateway/graphql_transport/over_http.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/graphql/parser.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "services/gateway/graphql/api.h"
#include "services/gateway/graphql/limits.h"
#include "services/gateway/graphql_transport/media_type.h"
#include "services/gateway/graphql_transport/over_websocket.h"
#include "services/gateway/graphql_transport/parameters.h"
#include "services/gateway/rest/answer.h"

namespace vtr::gateway::gql {
namespace {

std::string ErrorsBody(const Error& error) {
  return json::Write(json::Object{{"errors", json::Array{ErrorEntry(error)}}});
}

// Under the status and headers that REST gives the same error.
http::Response Failed(const Error& error) {
  http::Response response = rest::Refusal(error);
  response.body = ErrorsBody(error);
  return response;
}

// The schema has no mutations, so Prepare refuses one without saying that it was one.
bool IsMutation(const Parameters& parameters) {
  graphql::Review review(RequestLimits());
  const graphql::Document document = graphql::ParseDocument(parameters.query, review);
  const auto* chosen = parameters.operation_name.empty() && document.operations.size() == 1
                           ? &document.operations.front()
                           : graphql::FindNamed(document.operations, parameters.operation_name);
  return review.ok() && chosen != nullptr && chosen->kind == graphql::OperationKind::kMutation;
}

http::Response MutationOverGet() {
  http::Response response = Declined(405, "a mutation cannot be sent with GET");
  response.headers.push_back({"Allow", "POST"});
  return response;
}

Result<json::Value> ParseJsonPart(std::string_view name, std::string_view text) {
  Result<json::Value> value = json::Parse(text);
  if (!value.ok()) return Fail(Code::kInvalid, "cannot read {}: {}", name, value.error().message);
  return value;
}

// The URL's parameters, as the body of a POST would have them.
Result<json::Value> UrlParametersAsBody(const http::Request& request) {
  json::Object body;
  for (const char* name : {"query", "operationName"}) {
    const auto text = request.parameter(name);
    if (!text) continue;
    if (!IsUtf8(*text)) return Fail(Code::kInvalid, "{} is not UTF-8", name);
    body.Append(name, *text);
  }
  for (const char* name : {"variables", "extensions"}) {
    const std::string_view text = request.parameter(name).value_or("");
    if (text.empty()) continue;
    ASSIGN_OR_RETURN(json::Value value, ParseJsonPart(name, text));
    body.Append(name, std::move(value));
  }
  return body;
}

Result<Parameters> ParametersOf(const http::Request& request) {
  ASSIGN_OR_RETURN(const json::Value body, request.method == "GET"
                                               ? UrlParametersAsBody(request)
                                               : ParseJsonPart("the body", request.body));
  ASSIGN_OR_RETURN(Parameters parameters, ReadParameters(body));
  ASSIGN_OR_RETURN(const auto min_height, rest::MinHeightOf(request));
  parameters.min_height = std::max(parameters.min_height, min_height);
  return parameters;
}

http::Response ResponseOf(const Result<Reply>& reply) {
  if (!reply.ok()) return Failed(reply.error());
  http::Response response = rest::JsonResponse(reply->body);
  if (reply->height) {
    response.headers.push_back({"X-Evaluated-At-Block", std::to_string(*reply->height)});
  }
  return response;
}

void AnswerIn(std::string_view response_type, Core& core, const http::Request& request,
              const http::Responder& respond) {
  if (request.method == "POST" && !IsJsonContentType(request.header("content-type").value_or(""))) {
    return respond(Declined(415, "the Content-Type must be application/json, in UTF-8"));
  }
  const Result<Parameters> parameters = ParametersOf(request);
  if (!parameters.ok()) return respond(Failed(parameters.error()));

  // Under application/json, a client cannot tell our 4xx from a proxy's, so it is given 200.
  const int refusal_status = response_type == kJsonType ? 200 : 400;
  const auto prepared =
      Prepare(parameters->query, parameters->operation_name, parameters->variables);
  if (!prepared.ok()) {
    return respond(request.method == "GET" && IsMutation(*parameters)
                       ? MutationOverGet()
                       : rest::JsonResponse(prepared.error(), refusal_status));
  }
  if (prepared->is_subscription()) {
    return respond(Declined(refusal_status,
                            fmt::format("a subscription needs a WebSocket: connect to {} with the "
                                        "subprotocol {}",
                                        kPath, kSubprotocol)));
  }
  Execute(core, *prepared, parameters->min_height, {},
          [respond](const Result<Reply>& reply) { respond(ResponseOf(reply)); });
}

}  // namespace

void Serve(Core& core, const http::Request& request, http::Responder respond) {
  if (request.WantsWebSocket()) return respond(AcceptWebSocket(core, request));
  const std::optional<std::string_view> accepted = NegotiateResponseType(request.headers);
  const std::string_view type = accepted.value_or(kJsonType);
  const auto respond_typed = [type, respond = std::move(respond)](http::Response response) {
    response.content_type = fmt::format("{}; charset=utf-8", type);
    response.headers.push_back({"Vary", "Accept"});
    respond(std::move(response));
  };
  if (accepted) return AnswerIn(type, core, request, respond_typed);
  respond_typed(
      Declined(406, fmt::format("Accept must allow {} or {}", kGraphqlResponseType, kJsonType)));
}

http::Response Declined(int status, std::string message) {
  return {.status = status, .body = ErrorsBody({Code::kInvalid, std::move(message)})};
}

}  // namespace vtr::gateway::gql
