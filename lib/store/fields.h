#pragma once

#include <concepts>
#include <string_view>
#include <type_traits>

#include "lib/ledger/step.h"
#include "lib/store/rows.h"
#include "lib/trust/rules.h"

// The stored members of each struct. A member's name is its column's, or its key in a record, so
// renaming one changes the database's format.
//
// VisitFields(value, visit) calls visit(name, member) for each, in this order.
namespace vtr::store {

template <typename Value, typename Struct>
concept Either = std::same_as<std::remove_const_t<Value>, Struct>;

// Takes the first name off a list of them as the preprocessor writes it: "a, b, c".
constexpr std::string_view TakeName(std::string_view& names) {
  const std::string_view name = names.substr(0, names.find(','));
  names.remove_prefix(std::min(names.size(), name.size() + 2));
  return name.substr(name.find('.') + 1);
}

void VisitNamed(std::string_view names, auto& visit, auto&... members) {
  (visit(TakeName(names), members), ...);
}

#define VTR_FIELDS(Struct, ...)                            \
  void VisitFields(Either<Struct> auto& v, auto&& visit) { \
    VisitNamed(#__VA_ARGS__, visit, __VA_ARGS__);          \
  }

VTR_FIELDS(ledger::GovernanceDocument, v.language, v.url, v.digest_sri)
VTR_FIELDS(ledger::GovernanceVersion, v.version, v.active_since, v.documents)
VTR_FIELDS(ledger::SessionAuthorization, v.executor_id, v.beneficiary_id, v.wallet_agent_id)
VTR_FIELDS(ledger::Bookmark, v.last_corporation, v.corporations_modified, v.is_unsettled,
           v.exchange_rates)
VTR_FIELDS(ledger::Cursor, v.height, v.applied, v.version, v.bookmark)
VTR_FIELDS(ledger::TrustRegistry, v.registry, v.id, v.did, v.controller, v.aka, v.language,
           v.deposit, v.archived, v.active_version, v.versions)
VTR_FIELDS(ledger::CredentialSchema, v.registry, v.id, v.trust_registry_id, v.json_schema,
           v.issuer_mode, v.verifier_mode, v.deposit, v.archived, v.digest_algorithm,
           v.pricing_asset_type, v.pricing_asset)
VTR_FIELDS(ledger::Permission, v.registry, v.id, v.schema_id, v.role, v.did, v.grantee,
           v.validator_id, v.country, v.effective_from, v.effective_until, v.revoked, v.slashed,
           v.repaid, v.validation_fees, v.issuance_fees, v.verification_fees,
           v.issuance_fee_discount, v.verification_fee_discount, v.deposit, v.slashed_deposit,
           v.repaid_deposit, v.issued, v.verified)
VTR_FIELDS(ledger::Session, v.registry, v.id, v.controller, v.agent_id, v.authorizations, v.created)
VTR_FIELDS(ledger::DirectoryEntry, v.registry, v.did, v.controller, v.deposit, v.expires)
VTR_FIELDS(ledger::TrustDeposit, v.registry, v.account, v.amount, v.slashed_deposit,
           v.repaid_deposit, v.slash_count, v.last_slashed)
VTR_FIELDS(ledger::Parameter, v.registry, v.name, v.value)
VTR_FIELDS(ledger::Corporation, v.registry, v.id, v.did, v.address, v.modified)
VTR_FIELDS(ledger::ExchangeRate, v.registry, v.pair, v.rate, v.scale, v.enabled, v.expires)

VTR_FIELDS(credential::Definition, v.id, v.vtjsc_id)

VTR_FIELDS(trust::Rules::Registry, v.id, v.production)
VTR_FIELDS(trust::Rules::Ecosystem, v.did, v.registry)
VTR_FIELDS(trust::Rules, v.registries, v.ecs_ecosystems, v.reject_unsigned_claims,
           v.reject_legacy_logs, v.reject_revoked_issuer_credentials)
VTR_FIELDS(trust::Link, v.kind, v.urls, v.did)
VTR_FIELDS(trust::Failure, v.code, v.message)
VTR_FIELDS(trust::Objection, v.rule, v.failure)
VTR_FIELDS(trust::Trail, v.passed, v.objections, v.permission_id, v.status_lists, v.anchored_at)
VTR_FIELDS(trust::SchemaAddress, v.registry, v.id)
VTR_FIELDS(trust::JudgedCredential, v.failure, v.id, v.presentation_url, v.types, v.issuer,
           v.issuance, v.issued_at, v.valid_until, v.digest_sri, v.vtjsc_id, v.schema,
           v.trust_registry_id, v.ecosystem, v.ecs_type, v.production, v.permission_id, v.claims,
           v.unsigned_claims, v.signed_subset, v.resembles, v.trail)
VTR_FIELDS(trust::DereferenceError, v.url, v.error, v.is_over_limit)
VTR_FIELDS(trust::ServiceEndpoint, v.id, v.types, v.urls)
VTR_FIELDS(trust::Assessment, v.resolvable, v.credentials, v.endpoints, v.dereference_errors,
           v.warnings, v.unresolved, v.definitions)
VTR_FIELDS(trust::Voucher, v.type, v.ecosystem, v.issuer, v.issuance, v.production)
VTR_FIELDS(trust::Basis, v.resolvable, v.ecosystems, v.vouchers, v.issuers)
VTR_FIELDS(trust::Support, v.service, v.operator_did, v.operator_credential)
VTR_FIELDS(trust::GovernanceCheck, v.url, v.digest_sri, v.document, v.matches)
VTR_FIELDS(trust::AwaitedAnchor, v.registry, v.digests, v.is_genuine)
VTR_FIELDS(trust::Finding, v.subject, v.inputs, v.wanted, v.awaited, v.changes_at, v.assessment,
           v.basis, v.basis_changes_at, v.keys, v.cited_vtjscs, v.status_lists, v.schema,
           v.governance)

VTR_FIELDS(Resource, v.url, v.link, v.document, v.links, v.etag, v.error, v.tried_at,
           v.failing_since, v.due_at, v.passing)
VTR_FIELDS(AnchorRow, v.registry, v.digest, v.digests, v.input, v.is_genuine, v.asked_height,
           v.created, v.revision)
VTR_FIELDS(SubjectRow, v.key, v.id, v.finding, v.requested_until, v.revision, v.verdict_revision,
           v.evaluated_at, v.evaluated_at_block, v.expires_at, v.standing_changes_at, v.due_at)
VTR_FIELDS(VerdictRow, v.did, v.listed, v.assessment, v.status, v.reason, v.production, v.supports,
           v.unverifiable_issuers, v.evaluated_at, v.evaluated_at_block, v.expires_at)
VTR_FIELDS(SchemaCredentialRow, v.url, v.registry, v.schema_id)
VTR_FIELDS(FrameworkRow, v.registry, v.trust_registry_id, v.documents)

VTR_FIELDS(Heading, v.registry, v.id, v.kind, v.title, v.description, v.resembles, v.name_key,
           v.name_words, v.words)
VTR_FIELDS(DidTotals, v.did, v.row_count, v.permissions, v.deposit, v.slashed_deposit,
           v.repaid_deposit, v.slashes, v.issued, v.verified)
VTR_FIELDS(EcosystemTotals, v.registry, v.id, v.row_count, v.permissions, v.deposit,
           v.slashed_deposit, v.repaid_deposit, v.slashes, v.issued, v.verified)

#undef VTR_FIELDS

}  // namespace vtr::store
