#include "services/gateway/rest/credentials.h"

#include <algorithm>

#include "services/gateway/core/offer.h"
#include "services/gateway/rest/answer.h"

namespace vtr::gateway::rest {
namespace {

constexpr std::string_view kFormat = "W3C_VTC";

json::Value EcsTypeJson(trust::EcsType type) {
  constexpr std::string_view kNames[] = {"",       "ECS-SERVICE", "ECS-ORG", "ECS-PERSONA",
                                         "ECS-UA", "ECS-BADGE"};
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

}  // namespace

json::Object CredentialJson(Reader& reader, const trust::JudgedCredential& credential,
                            const std::string* presented_by) {
  json::Object object = {
      {"result", credential.ecs_type == trust::EcsType::kNone ? "IGNORED" : "VALID"},
      {"ecsType", EcsTypeJson(credential.ecs_type)}};
  if (presented_by != nullptr) object.Append("presentedBy", *presented_by);
  object.Append("issuedBy", credential.issuer);
  SetIfAny(object, "id", credential.id);
  object.Append("type", MainType(credential.types));
  object.Append("format", kFormat);
  SetIfAny(object, "issuedAt", credential.issued_at);
  SetIfAny(object, "validUntil", credential.valid_until);
  object.Append("digestSri", credential.digest_sri);
  SetIfAny(object, "effectiveIssuanceTime", credential.effective_issuance());
  object.Append("issuanceTimeSource", Name(TimeSourceOf(credential)));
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

}  // namespace vtr::gateway::rest
