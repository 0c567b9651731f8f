#include "services/gateway/core/resolve.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "services/gateway/core/explain.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

constexpr std::string_view kFormat = "W3C_VTC";

json::Array Strings(const std::vector<std::string>& strings) {
  return {strings.begin(), strings.end()};
}

json::Value EcsTypeJson(trust::EcsType type) {
  constexpr std::string_view kNames[] = {"", "ECS-SERVICE", "ECS-ORG", "ECS-PERSONA", "ECS-UA"};
  return type == trust::EcsType::kNone ? json::Value() : kNames[static_cast<int>(type)];
}

std::string_view MainType(const std::vector<std::string>& types) {
  constexpr std::string_view kGeneral = "VerifiableCredential";
  const auto found =
      std::ranges::find_if(types, [&](const auto& type) { return type != kGeneral; });
  return found == types.end() ? kGeneral : *found;
}

json::Object ChainLinkJson(Reader& reader, const ledger::Permission& permission) {
  const Profile profile = ProfileOf(reader, permission.did);
  json::Object link = {{"permissionId", permission.id},
                       {"type", ledger::Name(permission.role)},
                       {"did", permission.did},
                       {"didIsTrustedVS", profile.service.credential != nullptr}};
  SetIfAny(link, "serviceName", profile.service_name());
  SetIfAny(link, "organizationName", profile.operator_name());
  SetIfAny(link, "countryCode", profile.country_code());
  SetIfAny(link, "legalJurisdiction", profile.jurisdiction());
  link.Append("deposit", FormatDeposit(permission.deposit));
  link.Append("permState", ledger::Name(StateOf(reader, permission)));
  SetIfAny(link, "effectiveFrom", permission.effective_from);
  SetIfAny(link, "effectiveUntil", permission.effective_until);
  return link;
}

json::Object SchemaJson(Reader& reader, const trust::JudgedCredential& credential) {
  json::Object schema = {{"id", credential.schema.id},
                         {"jsonSchema", credential.vtjsc_id},
                         {"registry", credential.schema.registry},
                         {"ecosystemDid", credential.ecosystem}};
  const auto* ecosystem = reader.Find<ledger::TrustRegistry>(
      store::ById(credential.schema.registry, credential.trust_registry_id));
  if (ecosystem != nullptr) SetIfAny(schema, "ecosystemAka", ecosystem->aka);
  return schema;
}

json::Object CredentialJson(Reader& reader, const PresentedCredential& presented) {
  const trust::JudgedCredential& credential = *presented.credential;
  json::Object object = {
      {"result", credential.ecs_type == trust::EcsType::kNone ? "IGNORED" : "VALID"},
      {"ecsType", EcsTypeJson(credential.ecs_type)},
      {"presentedBy", *presented.presented_by},
      {"issuedBy", credential.issuer}};
  SetIfAny(object, "id", credential.id);
  object.Append("type", MainType(credential.types));
  object.Append("format", kFormat);
  SetIfAny(object, "issuedAt", credential.issued_at);
  SetIfAny(object, "validUntil", credential.valid_until);
  object.Append("digestSri", credential.digest_sri);
  SetIfAny(object, "effectiveIssuanceTime", credential.issued_at);
  object.Append("vtjscId", credential.vtjsc_id);
  object.Append("claims", credential.claims);
  object.Append("unsignedClaims", Strings(credential.unsigned_claims));
  object.Append("schema", SchemaJson(reader, credential));
  json::Array& chain = object.Append("permissionChain", {}).mutable_array();
  for (const auto* link : ChainOf(reader, credential.schema.registry, credential.permission_id)) {
    chain.emplace_back(ChainLinkJson(reader, *link));
  }
  return object;
}

json::Object FailureJson(const FailedCredential& failed) {
  json::Object object;
  SetIfAny(object, "id", failed.credential->id);
  object.Append("uri", failed.credential->presentation_url);
  object.Append("format", kFormat);
  object.Append("ecsType", EcsTypeJson(failed.credential->ecs_type));
  object.Append("error", failed.failure.message);
  object.Append("errorCode", trust::Name(failed.failure.code));
  return object;
}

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
    credentials.emplace_back(CredentialJson(reader, presented));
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
