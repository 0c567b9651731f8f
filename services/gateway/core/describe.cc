#include "services/gateway/core/describe.h"

#include <algorithm>
#include <set>

#include "services/gateway/core/ecosystems.h"
#include "services/gateway/core/logo.h"

namespace vtr::gateway {
namespace {

using trust::EcsType;

// The one that its verdict rests on or, of a DID that is no Verifiable Service, its first.
PresentedCredential ServiceCredentialOf(Reader& reader, const store::VerdictRow& verdict) {
  if (verdict.IsVerifiableService()) return ProfileOf(reader, verdict.did).service;
  for (const PresentedCredential& presented : CredentialsOf(reader, verdict.did)) {
    if (presented.credential->ecs_type == EcsType::kService) return presented;
  }
  return {};
}

std::optional<ServiceInfo::Operator> OperatorOf(Reader& reader, const store::VerdictRow& verdict) {
  const Profile profile = ProfileOf(reader, verdict.did);
  const trust::JudgedCredential* credential = profile.operated_by.credential;
  if (credential == nullptr) return std::nullopt;
  return ServiceInfo::Operator{*profile.operated_by.presented_by,
                               credential->ecs_type,
                               profile.operator_name(),
                               search::LocationIn(credential->signed_claims()),
                               LogoUrlOf(reader, profile.operated_by),
                               LogoDigestOf(*credential)};
}

bool IsActive(Reader& reader, const ledger::Permission& permission) {
  return permission.role != ledger::Role::kUnknown &&
         StateOf(reader, permission) == ledger::PermissionState::kActive;
}

std::optional<bool> DigestMatches(const store::FrameworkRow* checks,
                                  const ledger::GovernanceDocument& document) {
  if (checks == nullptr) return std::nullopt;
  for (const trust::GovernanceCheck& check : checks->documents) {
    if (check.url == document.url && check.digest_sri == document.digest_sri &&
        !check.document.empty()) {
      return check.matches;
    }
  }
  return std::nullopt;
}

}  // namespace

ServiceInfo DescribeService(Reader& reader, const store::VerdictRow& verdict) {
  ServiceInfo info{.operated_by = OperatorOf(reader, verdict),
                   .endpoints = &reader.AssessmentOf(verdict).endpoints,
                   .block_height = verdict.evaluated_at_block};
  if (const PresentedCredential service = ServiceCredentialOf(reader, verdict);
      service.credential != nullptr) {
    const json::Value& claims = service.credential->signed_claims();
    info.name = claims["name"].string();
    info.description = claims["description"].string();
    info.type = claims["type"].string();
    info.location = search::LocationIn(claims);
    info.logo_url = LogoUrlOf(reader, service);
    info.logo_digest_sri = LogoDigestOf(*service.credential);
  }
  if (info.location.empty() && info.operated_by) info.location = info.operated_by->location;
  return info;
}

std::vector<PresentedCredential> CredentialsOf(Reader& reader, const std::string& did) {
  std::vector<PresentedCredential> presented;
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(did));
  if (verdict == nullptr) return presented;
  for (const trust::JudgedCredential& credential : reader.AssessmentOf(*verdict).credentials) {
    if (verdict->IsTrustable(credential)) presented.push_back({&credential, &verdict->did});
  }
  return presented;
}

std::vector<const ledger::TrustRegistry*> EcosystemsOf(Reader& reader, const std::string& did) {
  std::set<std::pair<int64_t, std::string>> keys;
  for (const PresentedCredential& presented : CredentialsOf(reader, did)) {
    keys.emplace(presented.credential->trust_registry_id, presented.credential->schema.registry);
  }
  for (const auto& permission : reader.FindGroup<ledger::Permission>(store::ByName(did))) {
    const auto* schema = reader.Find<ledger::CredentialSchema>(
        store::ById(permission.registry, permission.schema_id));
    if (IsActive(reader, permission) && schema != nullptr)
      keys.emplace(schema->trust_registry_id, schema->registry);
  }
  std::vector<const ledger::TrustRegistry*> ecosystems;
  for (const auto& [id, registry] : keys) {
    if (const auto* found = reader.Find<ledger::TrustRegistry>(store::ById(registry, id)))
      ecosystems.push_back(found);
  }
  return ecosystems;
}

bool IsOptional(const FailedCredential& failed) {
  return failed.credential->schema.id != 0 && failed.credential->ecs_type == EcsType::kNone;
}

store::Totals TotalsOf(Reader& reader, const std::string& did) {
  const auto* totals = reader.Find<store::DidTotals>(store::ByName(did));
  return totals != nullptr ? store::Totals(*totals) : store::Totals();
}

store::Totals TotalsOf(Reader& reader, const ledger::TrustRegistry& trust_registry) {
  const auto* totals = reader.Find<store::EcosystemTotals>(store::KeyOf(trust_registry));
  return totals != nullptr ? store::Totals(*totals) : store::Totals();
}

EcosystemInfo DescribeEcosystem(Reader& reader, const ledger::TrustRegistry& trust_registry) {
  EcosystemInfo info{.confirmed = IsConfirmed(reader, trust_registry),
                     .framework = trust_registry.ActiveFramework()};
  if (info.confirmed)
    info.verdict = reader.Find<store::VerdictRow>(store::ByName(trust_registry.did));
  if (info.verdict != nullptr)
    info.name = Profile{ServiceCredentialOf(reader, *info.verdict)}.service_name();
  if (info.name.empty()) info.name = trust_registry.aka;

  const store::Key account = store::ByName(trust_registry.registry, trust_registry.controller);
  if (const auto* deposit = reader.Find<ledger::TrustDeposit>(account))
    info.controller_deposit = deposit->amount;
  if (info.framework == nullptr) return info;
  const auto* checks = reader.Find<store::FrameworkRow>(store::KeyOf(trust_registry));
  for (const ledger::GovernanceDocument& document : info.framework->documents) {
    info.documents.push_back({&document, DigestMatches(checks, document)});
  }
  return info;
}

SchemaInfo DescribeSchema(Reader& reader, const ledger::CredentialSchema& schema) {
  const auto* heading = reader.Find<store::Heading>(store::HeadingKey(schema));
  const auto* trust_registry = reader.Find<ledger::TrustRegistry>(store::GroupOf(schema));
  SchemaInfo info{.trust_registry = trust_registry};
  if (heading == nullptr || trust_registry == nullptr) return info;
  info.title = heading->title;
  info.description = heading->description;
  if (reader.snapshot().view->head.rules.IsEcsEcosystem(trust_registry->did, schema.registry) &&
      IsConfirmed(reader, *trust_registry)) {
    info.ecs_type = heading->resembles;
  }
  return info;
}

ledger::Height IndexedAt(Reader& reader, const ledger::TrustRegistry& row) {
  return reader.HeightOf(row);
}
ledger::Height IndexedAt(Reader& reader, const ledger::CredentialSchema& row) {
  return reader.HeightOf(row);
}
ledger::Height IndexedAt(Reader& reader, const ledger::Permission& row) {
  return reader.HeightOf(row);
}

ledger::Height IndexedAt(Reader& reader, const PresentedCredential& credential) {
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(*credential.presented_by));
  return verdict != nullptr ? verdict->evaluated_at_block : 0;
}

DidUsage UsageOf(Reader& reader, const std::string& did) {
  DidUsage usage;
  std::set<search::Role> roles;
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(did));
  if (verdict != nullptr && verdict->IsVerifiableService()) {
    usage.service = verdict;
    roles.insert(search::Role::kService);
  }
  for (const auto& trust_registry : reader.FindGroup<ledger::TrustRegistry>(store::ByName(did))) {
    if (!IsConfirmed(reader, trust_registry)) continue;
    usage.ecosystems.push_back(&trust_registry);
    roles.insert(search::Role::kEcosystem);
  }
  for (const auto& permission : reader.FindGroup<ledger::Permission>(store::ByName(did))) {
    if (IsActive(reader, permission)) roles.insert(search::RoleOf(permission.role));
  }
  usage.in_directory = !reader.FindGroup<ledger::Corporation>(store::ByName(did)).empty();
  for (const store::RegistryState& registry : reader.snapshot().view->head.registries) {
    usage.in_directory |=
        reader.Find<ledger::DirectoryEntry>(store::ByName(registry.id, did)) != nullptr;
  }
  usage.roles.assign(roles.begin(), roles.end());
  return usage;
}

}  // namespace vtr::gateway
