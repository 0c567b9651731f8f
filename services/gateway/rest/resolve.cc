#include "services/gateway/core/resolve.h"

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "services/gateway/core/explain.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/credentials.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

json::Object SummaryJson(const TrustSummary& summary) {
  const store::VerdictRow& verdict = *summary.verdict;
  json::Object object = {{"did", verdict.did},
                         {"trustStatus", trust::Name(verdict.status)},
                         {"production", verdict.production},
                         {"evaluatedAt", vtr::FormatTime(summary.clock.evaluated_at)},
                         {"evaluatedAtBlock", summary.clock.evaluated_at_block},
                         {"expiresAt", vtr::FormatTime(summary.clock.expires_at)}};
  if (!verdict.IsVerifiableService()) object.Append("reason", trust::Name(verdict.reason));
  if (summary.stale) object.Append("stale", true);
  return object;
}

void AddDetail(Reader& reader, const TrustDetail& detail, json::Object& object) {
  json::Array credentials;
  for (const PresentedCredential& presented : detail.credentials) {
    credentials.emplace_back(CredentialJson(reader, *presented.credential, presented.presented_by));
  }
  json::Array failed;
  for (const FailedCredential& failure : detail.failed) failed.emplace_back(FailureJson(failure));
  json::Array errors;
  for (const trust::DereferenceError& error : detail.dereference_errors) {
    errors.emplace_back(json::Object{{"vpUrl", error.url}, {"error", error.error}});
  }
  object.Append("credentials", std::move(credentials));
  object.Append("failedCredentials", std::move(failed));
  object.Append("dereferenceErrors", std::move(errors));
  object.Append("warnings", Strings(detail.warnings));
}

Result<std::string> DidToRefresh(const http::Request& request) {
  const auto body = json::Parse(request.body);
  if (!body.ok()) {
    return Fail(Code::kInvalid, R"(the body must be {{"did": "did:…"}}: {})", body.error().message);
  }
  RETURN_IF_ERROR(RequireDid("did", (*body)["did"].string()));
  return (*body)["did"].string();
}

}  // namespace

void Resolve(Core& core, const http::Request& request, http::Responder respond) {
  std::string did = Parameter(request, "did");
  const std::string_view detail = request.parameter("detail").value_or("full");
  if (const Status valid = RequireDid("did", did); !valid.ok())
    return respond(Refusal(valid.error()));
  if (detail != "full" && detail != "summary" && detail != "explain") {
    return respond(Refusal(
        Fail(Code::kInvalid, "detail must be summary, full or explain, not {}", Quote(detail))));
  }
  AnswerFromSnapshot(core, request, Topic::kVerdict, std::move(respond),
                     [did = std::move(did), full = detail != "summary",
                      explain = detail == "explain"](Reader& reader) -> Result<Answer> {
                       ASSIGN_OR_RETURN(const TrustSummary summary, Summarize(reader, did));
                       json::Object body = SummaryJson(summary);
                       if (full) AddDetail(reader, Detail(reader, *summary.verdict), body);
                       if (explain)
                         body.Append("explanation", ToJson(Explain(reader, *summary.verdict)));
                       return Answer{std::move(body)};
                     });
}

void Refresh(Core& core, const http::Request& request, http::Responder respond) {
  const auto permit = core.PermitRefresh(request.header("authorization").value_or(""));
  if (!permit.ok()) return respond(Refusal(permit.error()));
  const Result<std::string> did = DidToRefresh(request);
  if (!did.ok()) return respond(Refusal(did.error()));
  core.Refresh(*permit, *did, [did = *did, respond = std::move(respond)](const Status& status) {
    respond(status.ok() ? JsonResponse(json::Object{{"did", did}, {"result", "ok"}})
                        : Refusal(status.error()));
  });
}

}  // namespace vtr::gateway::rest
