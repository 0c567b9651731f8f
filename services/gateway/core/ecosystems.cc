#include "services/gateway/core/ecosystems.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"
#include "services/gateway/core/resolve.h"

namespace vtr::gateway {

Result<const ledger::CredentialSchema*> FindSchema(Reader& reader, const std::string& vtjsc_id) {
  if (vtjsc_id.empty()) return Fail(Code::kInvalid, "vtjscId is required");
  std::optional<trust::SchemaAddress> address = trust::ParseSchemaUri(vtjsc_id);
  if (!address && trust::IsFetchable(vtjsc_id)) {
    const auto* vtjsc = reader.Find<store::SchemaCredentialRow>(store::ByName(vtjsc_id));
    if (vtjsc != nullptr) address = {vtjsc->registry, vtjsc->schema_id};
  }
  const auto* schema =
      address ? reader.Find<ledger::CredentialSchema>(store::ById(address->registry, address->id))
              : nullptr;
  if (schema != nullptr) return schema;
  return Fail(Code::kNotFound,
              "{} is neither a VTJSC that is held and trusted nor a known vpr: schema",
              Quote(vtjsc_id));
}

std::string VtjscIdOf(Reader& reader, const ledger::CredentialSchema& schema) {
  const auto vtjscs = reader.FindGroup<store::SchemaCredentialRow>(store::KeyOf(schema));
  if (!vtjscs.empty()) return vtjscs[0].url;
  const auto& registries = reader.snapshot().view->head.registries;
  const auto state = std::ranges::find(registries, schema.registry, &store::RegistryState::id);
  const bool is_known = state != registries.end() && state->cursor;
  return ledger::SchemaUri(schema.registry,
                           is_known ? state->cursor->version : ledger::ApiVersion::kV1, schema.id);
}

Result<const credential::Definition*> FindDefinition(Reader& reader, const std::string& id) {
  const std::string issuer(did::DidOf(id));
  if (!did::IsDid(issuer)) {
    return Fail(Code::kInvalid,
                "credentialDefinitionId must start with its issuer's DID, unlike {}", Quote(id));
  }
  if (const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(issuer))) {
    const auto& definitions = reader.AssessmentOf(*verdict).definitions;
    const auto found = std::ranges::find(definitions, id, &credential::Definition::id);
    if (found != definitions.end()) return &*found;
  }
  return Fail(Code::kNotFound,
              "{} is not a credential definition that its issuer is known to publish for a VTJSC; "
              "POST /v1/trust/refresh looks for new ones",
              Quote(id));
}

bool IsConfirmed(Reader& reader, const ledger::TrustRegistry& trust_registry) {
  const auto has_vtjsc = [&](const ledger::CredentialSchema& schema) {
    return !reader.FindGroup<store::SchemaCredentialRow>(store::KeyOf(schema)).empty();
  };
  return std::ranges::any_of(
      reader.FindGroup<ledger::CredentialSchema>(store::KeyOf(trust_registry)), has_vtjsc);
}

Result<std::vector<const ledger::TrustRegistry*>> FindEcosystem(Reader& reader,
                                                                const std::string& did) {
  const auto claimed = reader.FindGroup<ledger::TrustRegistry>(store::ByName(did));
  std::vector<const ledger::TrustRegistry*> confirmed;
  for (const ledger::TrustRegistry& trust_registry : claimed) {
    if (IsConfirmed(reader, trust_registry)) confirmed.push_back(&trust_registry);
  }
  if (!confirmed.empty()) return confirmed;
  return Fail(Code::kNotFound, "{} is not an ecosystem: {}", Quote(did),
              claimed.empty() ? "no trust registry names it"
                              : "it has signed no VTJSC for the trust registries that name it");
}

bool Governs(const std::vector<const ledger::TrustRegistry*>& ecosystem,
             const ledger::CredentialSchema& schema) {
  return std::ranges::any_of(ecosystem, [&](const ledger::TrustRegistry* trust_registry) {
    return store::KeyOf(*trust_registry) == store::GroupOf(schema);
  });
}

Result<Participation> FindParticipation(Reader& reader, const std::string& did,
                                        const std::string& ecosystem_did) {
  RETURN_IF_ERROR(RequireDid("did", did));
  RETURN_IF_ERROR(RequireDid("ecosystemDid", ecosystem_did));
  ASSIGN_OR_RETURN(const auto ecosystem, FindEcosystem(reader, ecosystem_did));

  Participation participation{.ecosystem_aka = ecosystem[0]->aka};
  for (const auto& permission : reader.FindGroup<ledger::Permission>(store::ByName(did))) {
    const auto* schema = reader.Find<ledger::CredentialSchema>(
        store::ById(permission.registry, permission.schema_id));
    if (schema != nullptr && Governs(ecosystem, *schema) &&
        StateOf(reader, permission) == ledger::PermissionState::kActive) {
      participation.permissions.push_back({&permission, VtjscIdOf(reader, *schema)});
    }
  }
  return participation;
}

}  // namespace vtr::gateway
