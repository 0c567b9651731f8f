// The Trust Registry Query Protocol, v2.0, of Trust over IP.
#include <algorithm>

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "services/gateway/core/authorize.h"
#include "services/gateway/core/ecosystems.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

struct TrqpQuery {
  // As it was sent, to be echoed.
  json::Value body;
  Moment moment;

  const std::string& operator[](std::string_view name) const { return body[name].string(); }
};

constexpr std::string_view kQueryMembers[] = {"entity_id", "authority_id", "action", "resource"};

// RFC 7807.
http::Response Problem(const Error& error) {
  http::Response response = Refusal(error);
  response.content_type = "application/problem+json";
  response.body = JsonResponse(json::Object{{"type", "about:blank"},
                                            {"title", http::ReasonPhrase(response.status)},
                                            {"status", response.status},
                                            {"detail", PublicMessage(error)}})
                      .body;
  return response;
}

Result<TrqpQuery> ParseTrqpQuery(const http::Request& request) {
  auto body = json::Parse(request.body);
  if (!body.ok()) return Fail(Code::kInvalid, "the body: {}", body.error().message);
  TrqpQuery query{*std::move(body), {.by_dates = true, .may_be_future = true}};
  for (const std::string_view name : kQueryMembers) {
    if (query[name].empty()) return Fail(Code::kInvalid, "{} is required, as a string", name);
  }
  const json::Value& context = query.body["context"];
  if (!context.is_null() && !context.is_object())
    return Fail(Code::kInvalid, "context must be an object");
  query.moment.time = ParseTime(context["time"].string());
  if (!context["time"].is_null() && !query.moment.time) {
    return Fail(Code::kInvalid, "context.time must be a time such as 2026-01-31T12:00:00Z");
  }
  ASSIGN_OR_RETURN(query.moment.min_height, MinHeightOf(request));
  return query;
}

Result<ledger::Role> RoleFor(const std::string& action) {
  using enum ledger::Role;
  constexpr std::pair<std::string_view, ledger::Role> kActions[] = {
      {"issue", kIssuer},
      {"verify", kVerifier},
      {"grant_issue", kIssuerGrantor},
      {"grant_verify", kVerifierGrantor},
      {"govern", kEcosystem}};
  for (const auto& [name, role] : kActions) {
    if (name == action) return role;
  }
  return Fail(Code::kNotFound,
              "there is no action {}: use issue, verify, grant_issue, grant_verify or govern",
              Quote(action));
}

// Fees play no part: they are for one exchange, and this asks about standing authority.
Result<bool> IsAuthorized(Reader& reader, const TrqpQuery& query) {
  ASSIGN_OR_RETURN(const ledger::Role role, RoleFor(query["action"]));
  ASSIGN_OR_RETURN(const auto authority, FindEcosystem(reader, query["authority_id"]));
  ASSIGN_OR_RETURN(const ledger::CredentialSchema* schema, FindSchema(reader, query["resource"]));
  if (!Governs(authority, *schema)) {
    return Fail(Code::kNotFound, "{} is not a schema of this authority", Quote(query["resource"]));
  }
  return std::ranges::any_of(
      PermissionsFor(reader, query["entity_id"], role, *schema),
      [&](const auto* held) { return StateOf(reader, *held) == ledger::PermissionState::kActive; });
}

http::Response AnswerTrqp(Reader& reader, const TrqpQuery& query) {
  const Result<bool> authorized =
      reader.Finish(reader.Gather([&] { return IsAuthorized(reader, query); }));
  if (!authorized.ok()) return Problem(authorized.error());
  json::Object body;
  for (const std::string_view name : kQueryMembers) body.Set(name, query[name]);
  body.Append("authorized", *authorized);
  if (query.moment.time) body.Append("time_requested", query.body["context"]["time"]);
  body.Append("time_evaluated", vtr::FormatTime(Now()));
  return JsonResponse(body);
}

}  // namespace

void TrqpAuthorization(Core& core, const http::Request& request, http::Responder respond) {
  const Result<TrqpQuery> query = ParseTrqpQuery(request);
  if (!query.ok()) return respond(Problem(query.error()));
  core.Read(
      query->moment,
      [query = *query, respond](Reader& reader) {
        respond(AtBlock(AnswerTrqp(reader, query), reader.snapshot()));
      },
      [respond](const Error& error) { respond(Problem(error)); });
}

}  // namespace vtr::gateway::rest
