#include "services/gateway/rpc/nodes.h"

#include "lib/json/parse.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/rpc/enums.h"
#include "services/gateway/rpc/values.h"

namespace vtr::gateway::rpc {
namespace {

constexpr size_t kLargestResponse = size_t{32} << 20;

void WriteLocation(const search::Location& location, v1::Location* out) {
  out->set_country(Text(location.country));
  out->set_region(Text(location.region));
  out->set_city(Text(location.city));
}

void WriteReference(Reader& reader, const std::string& registry, int64_t schema_id,
                    v1::SchemaReference* out) {
  out->set_id(FormatId(reader.snapshot(), registry, schema_id));
  const auto* schema = reader.Find<ledger::CredentialSchema>(store::ById(registry, schema_id));
  if (schema == nullptr) return;
  const SchemaInfo info = DescribeSchema(reader, *schema);
  out->set_title(Text(info.title));
  out->set_trust_registry_id(FormatId(reader.snapshot(), registry, schema->trust_registry_id));
  if (info.trust_registry == nullptr) return;
  out->set_ecosystem_did(Text(info.trust_registry->did));
  out->set_ecosystem_aka(Text(info.trust_registry->aka));
}

void WriteVerdict(Reader& reader, const store::VerdictRow& verdict, v1::Verdict* out) {
  const Result<TrustSummary> summary = Summarize(reader, verdict.did);
  Write(summary.ok() ? *summary : TrustSummary{&verdict, verdict}, out);
}

void WriteFailure(const FailedCredential& failed, v1::FailedCredential* out) {
  out->set_id(Text(failed.credential->id));
  out->set_uri(Text(failed.credential->presentation_url));
  out->set_ecs_type(Encode(failed.credential->ecs_type));
  out->set_error_code(Encode(failed.failure.code));
  out->set_error(Text(failed.failure.message));
  out->set_ignored(IsOptional(failed));
}

void WriteOperator(const ServiceInfo::Operator& info, v1::Service::Operator* out) {
  out->set_did(Text(info.did));
  out->set_kind(Encode(info.kind));
  out->set_name(Text(info.name));
  if (!info.location.empty()) WriteLocation(info.location, out->mutable_location());
  out->set_logo_url(Text(info.logo_url));
  out->set_logo_digest_sri(Text(info.logo_digest_sri));
}

void WriteFramework(const EcosystemInfo& info, v1::GovernanceFramework* out) {
  out->set_version(info.framework->version);
  if (const OptionalTime since = info.framework->active_since) {
    Write(*since, out->mutable_active_since());
  }
  for (const auto& [document, digest_matches] : info.documents) {
    v1::GovernanceFramework::Document* added = out->add_documents();
    added->set_url(Text(document->url));
    added->set_language(Text(document->language));
    added->set_digest_sri(Text(document->digest_sri));
    if (digest_matches) added->set_digest_matches(*digest_matches);
  }
}

}  // namespace

void Write(const TrustSummary& summary, v1::Verdict* out) {
  out->set_did(Text(summary.verdict->did));
  out->set_trust_status(Encode(summary.verdict->status));
  out->set_reason(Encode(summary.verdict->reason));
  out->set_production(summary.verdict->production);
  Write(summary.clock.evaluated_at, out->mutable_evaluated_at());
  out->set_evaluated_at_block(summary.clock.evaluated_at_block);
  Write(summary.clock.expires_at, out->mutable_expires_at());
  out->set_stale(summary.stale);
}

void Write(Reader& reader, const TrustDetail& detail, v1::Evidence* out) {
  for (const PresentedCredential& presented : detail.credentials) {
    Write(reader, presented, out->add_credentials());
  }
  for (const FailedCredential& failed : detail.failed) {
    WriteFailure(failed, out->add_failed_credentials());
  }
  for (const trust::DereferenceError& error : detail.dereference_errors) {
    v1::DereferenceError* added = out->add_dereference_errors();
    added->set_url(Text(error.url));
    added->set_error(Text(error.error));
  }
  AddTexts(detail.warnings, out->mutable_warnings());
}

void Write(Reader& reader, const trust::Explanation& check, v1::Check* out) {
  out->set_rule(check.rule);
  out->set_reference(check.reference);
  out->set_title(check.title);
  out->set_status(Encode(check.status));
  out->set_required(check.required);
  out->set_root_cause(check.root_cause);
  out->set_code(check.code);
  out->set_detail(Text(check.detail));
  out->set_cure(Text(check.cure));
  const auto& [did, url, digest_sri, registry, permission_id, block] = check.evidence;
  v1::Check::Evidence& evidence = *out->mutable_evidence();
  evidence.set_did(Text(did));
  evidence.set_url(Text(url));
  evidence.set_digest_sri(digest_sri);
  if (permission_id != 0)
    evidence.set_permission_id(FormatId(reader.snapshot(), registry, permission_id));
  if (block) evidence.set_block(*block);
  for (const trust::Explanation& child : check.children) Write(reader, child, out->add_children());
}

void Write(Reader& reader, const PresentedCredential& presented, v1::Credential* out) {
  const trust::JudgedCredential& credential = *presented.credential;
  out->set_id(Text(credential.id));
  AddTexts(credential.types, out->mutable_types());
  out->set_subject_did(Text(*presented.presented_by));
  out->set_issuer_did(Text(credential.issuer));
  out->set_ecs_type(Encode(credential.ecs_type));
  out->set_vtjsc_id(Text(credential.vtjsc_id));
  WriteReference(reader, credential.schema.registry, credential.schema.id, out->mutable_schema());
  Write(credential.claims.object(), out->mutable_claims());
  AddTexts(credential.unsigned_claims, out->mutable_unsigned_claims());
  if (credential.issued_at) Write(*credential.issued_at, out->mutable_issued_at());
  if (const OptionalTime time = credential.effective_issuance()) {
    Write(*time, out->mutable_effective_issuance_time());
  }
  out->set_issuance_time_source(Encode(TimeSourceOf(credential)));
  if (credential.valid_until) Write(*credential.valid_until, out->mutable_valid_until());
  out->set_digest_sri(credential.digest_sri);
  for (const auto* link : ChainOf(reader, credential.schema.registry, credential.permission_id)) {
    Write(reader, link, out->add_permission_chain());
  }
}

void Write(Reader& reader, const ledger::Permission* permission, v1::Permission* out) {
  out->set_id(FormatId(reader.snapshot(), permission->registry, permission->id));
  out->set_did(Text(permission->did));
  out->set_role(Encode(permission->role));
  out->set_state(Encode(StateOf(reader, *permission)));
  WriteReference(reader, permission->registry, permission->schema_id, out->mutable_schema());
  out->set_deposit(permission->deposit);
  if (permission->effective_from) Write(*permission->effective_from, out->mutable_effective_from());
  if (permission->effective_until) {
    Write(*permission->effective_until, out->mutable_effective_until());
  }
  out->set_issued_count(permission->issued);
  out->set_verified_count(permission->verified);
}

void Write(Reader& reader, const ledger::Permission* permission, v1::Participant* out) {
  Write(reader, permission, out->mutable_permission());
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(permission->did));
  if (verdict != nullptr) out->set_trust_status(Encode(verdict->status));
  const Profile profile = ProfileOf(reader, permission->did);
  out->set_service_name(Text(profile.service_name()));
  out->set_operator_name(Text(profile.operator_name()));
  out->set_country_code(Text(profile.country_code()));
  out->set_legal_jurisdiction(Text(profile.jurisdiction()));
}

void Write(Reader& reader, const store::VerdictRow* verdict, v1::Service* out) {
  const ServiceInfo info = DescribeService(reader, *verdict);
  out->set_did(Text(verdict->did));
  out->set_name(Text(info.name));
  out->set_description(Text(info.description));
  out->set_service_type(Text(info.type));
  if (!info.location.empty()) WriteLocation(info.location, out->mutable_location());
  out->set_logo_url(Text(info.logo_url));
  out->set_logo_digest_sri(Text(info.logo_digest_sri));
  if (info.operated_by) WriteOperator(*info.operated_by, out->mutable_operated_by());
  for (const trust::ServiceEndpoint& endpoint : *info.endpoints) {
    v1::Service::Endpoint* added = out->add_endpoints();
    added->set_id(Text(endpoint.id));
    AddTexts(endpoint.types, added->mutable_types());
    AddTexts(endpoint.urls, added->mutable_urls());
  }
  WriteVerdict(reader, *verdict, out->mutable_verdict());
  Write(TotalsOf(reader, verdict->did), out->mutable_totals());
}

void Write(Reader& reader, const ledger::TrustRegistry* trust_registry, v1::Ecosystem* out) {
  const EcosystemInfo info = DescribeEcosystem(reader, *trust_registry);
  const Snapshot& snapshot = reader.snapshot();
  out->set_trust_registry_id(FormatId(snapshot, trust_registry->registry, trust_registry->id));
  out->set_did(Text(trust_registry->did));
  out->set_confirmed(info.confirmed);
  out->set_name(Text(info.name));
  out->set_aka(Text(trust_registry->aka));
  out->set_archived(trust_registry->archived.has_value());
  out->set_deposit(trust_registry->deposit);
  if (info.controller_deposit) out->set_controller_trust_deposit(*info.controller_deposit);
  if (info.framework != nullptr) WriteFramework(info, out->mutable_governance_framework());
  if (info.verdict != nullptr) WriteVerdict(reader, *info.verdict, out->mutable_verdict());
  Write(TotalsOf(reader, *trust_registry), out->mutable_totals());
  for (const auto& schema :
       reader.FindGroup<ledger::CredentialSchema>(store::KeyOf(*trust_registry))) {
    out->add_schema_ids(FormatId(snapshot, schema.registry, schema.id));
  }
}

void Write(Reader& reader, const ledger::CredentialSchema* schema, v1::CredentialSchema* out) {
  const SchemaInfo info = DescribeSchema(reader, *schema);
  WriteReference(reader, schema->registry, schema->id, out->mutable_reference());
  out->set_description(Text(info.description));
  out->set_ecs_type(Encode(info.ecs_type));
  if (const auto parsed = json::Parse(schema->json_schema); parsed.ok()) {
    Write(*parsed, out->mutable_json_schema());
  }
}

void Write(const store::Totals& totals, v1::Totals* out) {
  out->set_permissions(totals.permissions);
  out->set_deposit(totals.deposit);
  out->set_slashed_deposit(totals.slashed_deposit);
  out->set_repaid_deposit(totals.repaid_deposit);
  out->set_slashes(totals.slashes);
  out->set_issued_count(totals.issued);
  out->set_verified_count(totals.verified);
}

void Write(const ChangeEvent& event, v1::WatchVerdictsResponse* out) {
  const store::VerdictChange& change = event.change;
  out->set_cursor(event.cursor);
  out->set_did(Text(change.did));
  if (change.previous_status) out->set_previous_trust_status(Encode(*change.previous_status));
  if (change.status) out->set_trust_status(Encode(*change.status));
  out->set_reason(Encode(change.reason));
  out->set_production(change.production);
  out->set_block_height(change.block_height);
  Write(change.time, out->mutable_changed_at());
}

Status ResponseBudget::Spend(const google::protobuf::Message& item) {
  bytes_ += item.ByteSizeLong();
  if (bytes_ <= kLargestResponse) return {};
  return Fail(Code::kLimitExceeded, "the response would be over {} MiB: ask for fewer at a time",
              kLargestResponse >> 20);
}

}  // namespace vtr::gateway::rpc
