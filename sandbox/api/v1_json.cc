#include "sandbox/api/v1_json.h"

#include <fmt/core.h>

#include "lib/json/parse.h"
#include "lib/ledger/permission.h"

namespace vtr::sandbox {
namespace {

json::Value TimeOrNull(OptionalTime time) {
  return time ? json::Value(vtr::FormatTime(*time)) : nullptr;
}

void AddAll(json::Object& row, std::initializer_list<const char*> keys, const json::Value& value) {
  for (const char* key : keys) row.Append(key, value);
}

// No verdict may rest on the statistics, so the sandbox keeps only a permission's two counts.
void AddStatistics(json::Object& row, int64_t issued = 0, int64_t verified = 0) {
  row.Append("issued", issued);
  row.Append("verified", verified);
  AddAll(row,
         {"weight", "participants", "participants_ecosystem", "participants_issuer_grantor",
          "participants_issuer", "participants_verifier_grantor", "participants_verifier",
          "participants_holder", "ecosystem_slash_events", "ecosystem_slashed_amount",
          "ecosystem_slashed_amount_repaid", "network_slash_events", "network_slashed_amount",
          "network_slashed_amount_repaid"},
         0);
}

json::Object RenderFramework(const ledger::GovernanceVersion& framework,
                             const Version<ledger::TrustRegistry>& owner, View view) {
  const auto stamp_of = [&](const std::string& language) {
    const auto found = owner.row.stamps.find({framework.version, language});
    return found != owner.row.stamps.end() ? found->second : vpr::Stamp{0, owner.created};
  };
  const vpr::Stamp own = stamp_of("");
  json::Array documents;
  for (const ledger::GovernanceDocument& document : framework.documents) {
    documents.emplace_back(
        json::Object{{"id", stamp_of(document.language).id},
                     {view.at_height ? "version_id" : "gfv_id", own.id},
                     {"created", vtr::FormatTime(stamp_of(document.language).created)},
                     {"language", document.language},
                     {"url", document.url},
                     {"digest_sri", document.digest_sri}});
  }
  // The chain's zero time stands for "never".
  const std::string active_since =
      framework.active_since ? vtr::FormatTime(*framework.active_since) : "0001-01-01T00:00:00Z";
  return {{"id", own.id},
          {"tr_id", owner.row.id},
          {"created", vtr::FormatTime(own.created)},
          {"version", framework.version},
          {"active_since", active_since},
          {"documents", std::move(documents)}};
}

json::Value TextOrNull(const std::string& text) { return text.empty() ? json::Value() : text; }

void AddValidation(json::Object& row, const vpr::Permission& permission) {
  row.Append("vp_state", Name(permission.vp_state));
  row.Append("vp_last_state_change", TimeOrNull(permission.vp_last_state_change));
  row.Append("vp_exp", TimeOrNull(permission.vp_exp));
  row.Append("vp_summary_digest_sri", permission.vp_summary_digest_sri);
  row.Append("vp_term_requested", TimeOrNull(permission.vp_term_requested));
  row.Append("vp_current_fees", permission.vp_current_fees);
  row.Append("vp_current_deposit", permission.vp_current_deposit);
  row.Append("vp_validator_deposit", permission.vp_validator_deposit);
  AddAll(row, {"grantee_available_actions", "validator_available_actions"}, json::Array{});
}

}  // namespace

json::Object Render(const Version<ledger::TrustRegistry>& version, View view) {
  const ledger::TrustRegistry& registry = version.row;
  json::Array frameworks;
  for (const ledger::GovernanceVersion& framework : registry.versions) {
    frameworks.emplace_back(RenderFramework(framework, version, view));
  }
  json::Object row = {{"id", registry.id},
                      {"did", registry.did},
                      {"controller", registry.controller},
                      {"created", vtr::FormatTime(version.created)},
                      {"modified", vtr::FormatTime(version.modified)},
                      {"archived", TimeOrNull(registry.archived)},
                      {"deposit", registry.deposit},
                      {"aka", registry.aka},
                      {"language", registry.language},
                      {"active_version", registry.active_version},
                      {"versions", std::move(frameworks)}};
  AddAll(row, {"active_schemas", "archived_schemas"}, 0);
  AddStatistics(row);
  return row;
}

json::Object Render(const Version<ledger::CredentialSchema>& version, View /*view*/) {
  const vpr::Schema& schema = version.row;
  json::Object row = {{"id", schema.id},
                      {"tr_id", schema.trust_registry_id},
                      {"json_schema", schema.json_schema},
                      {"deposit", schema.deposit},
                      {"issuer_perm_management_mode", schema.issuer_mode},
                      {"verifier_perm_management_mode", schema.verifier_mode},
                      {"archived", TimeOrNull(schema.archived)},
                      {"created", vtr::FormatTime(version.created)},
                      {"modified", vtr::FormatTime(version.modified)}};
  for (const auto& [role, name] : vpr::kValidatedRoles) {
    row.Append(fmt::format("{}_validation_validity_period", name),
               schema.validity_days.contains(role) ? schema.validity_days.at(role) : 0);
  }
  if (const Result<json::Value> parsed = json::Parse(schema.json_schema); parsed.ok()) {
    for (const char* key : {"title", "description"}) {
      if ((*parsed)[key].is_string()) row.Append(key, (*parsed)[key]);
    }
  }
  AddStatistics(row);
  return row;
}

json::Object Render(const Version<ledger::Permission>& version, View view) {
  const vpr::Permission& permission = version.row;
  const ledger::PermissionState state = ledger::StateAt(permission, view.now);
  json::Object row = {{"id", permission.id},
                      {"schema_id", permission.schema_id},
                      {"type", ledger::Name(permission.role)},
                      {"did", permission.did},
                      {"grantee", permission.grantee},
                      {"created_by", permission.grantee},
                      {"created", vtr::FormatTime(version.created)},
                      {"modified", vtr::FormatTime(version.modified)},
                      {"validator_perm_id",
                       permission.validator_id ? json::Value(permission.validator_id) : nullptr},
                      {"country", permission.country},
                      {"effective_from", TimeOrNull(permission.effective_from)},
                      {"effective_until", TimeOrNull(permission.effective_until)},
                      {"revoked", TimeOrNull(permission.revoked)},
                      {"slashed", TimeOrNull(permission.slashed)},
                      {"repaid", TimeOrNull(permission.repaid)},
                      {"validation_fees", permission.validation_fees},
                      {"issuance_fees", permission.issuance_fees},
                      {"verification_fees", permission.verification_fees},
                      {"deposit", permission.deposit},
                      {"slashed_deposit", permission.slashed_deposit},
                      {"repaid_deposit", permission.repaid_deposit},
                      {"perm_state", ledger::Name(state)},
                      {"expire_soon", false},
                      {"extended", TimeOrNull(permission.extended)},
                      {"extended_by", TextOrNull(permission.extended_by)},
                      {"revoked_by", TextOrNull(permission.revoked_by)},
                      {"slashed_by", TextOrNull(permission.slashed_by)},
                      {"repaid_by", TextOrNull(permission.repaid_by)}};
  if (view.is_native) {
    row.Append("terminated", TimeOrNull(permission.terminated));
    row.Append("terminated_by", TextOrNull(permission.terminated_by));
  }
  AddValidation(row, permission);
  AddStatistics(row, permission.issued, permission.verified);

  const bool live = !view.at_height && !view.in_list;
  if (live) {
    row.Append("is_active_now", state == ledger::PermissionState::kActive);
    row.Append("last_valid_flip_version", 0);
  }
  // The real server has no discounts yet. Without them, a resolver would quote too much.
  if (live || view.is_native || permission.issuance_fee_discount != 0 ||
      permission.verification_fee_discount != 0) {
    row.Append("issuance_fee_discount", permission.issuance_fee_discount);
    row.Append("verification_fee_discount", permission.verification_fee_discount);
  }
  return row;
}

json::Object Render(const Version<ledger::Session>& version, View view) {
  const ledger::Session& session = version.row;
  json::Array authorizations;
  for (const ledger::SessionAuthorization& authorization : session.authorizations) {
    authorizations.emplace_back(
        json::Object{{"executor_perm_id", authorization.executor_id},
                     {"beneficiary_perm_id", authorization.beneficiary_id},
                     {"wallet_agent_perm_id", authorization.wallet_agent_id}});
  }
  const bool gives_row_number = view.at_height && !view.in_list;
  return {{"id", gives_row_number ? json::Value(version.height) : json::Value(session.id)},
          {"controller", session.controller},
          {"agent_perm_id", session.agent_id},
          {"wallet_agent_perm_id", 0},
          {"authz", std::move(authorizations)},
          {"created", TimeOrNull(session.created)},
          {"modified", vtr::FormatTime(version.modified)}};
}

json::Object Render(const Version<ledger::DirectoryEntry>& version, View view) {
  const ledger::DirectoryEntry& entry = version.row;
  json::Object row = {{"did", entry.did},
                      {"controller", entry.controller},
                      {"deposit", entry.deposit},
                      {"exp", TimeOrNull(entry.expires)},
                      {"created", vtr::FormatTime(version.created)}};
  if (view.at_height) row.Set("deposit", std::to_string(entry.deposit));
  if (!view.at_height) row.Append("modified", vtr::FormatTime(version.modified));
  if (view.at_height && view.in_list) row.Append("modified", vtr::FormatTime(version.created));
  return row;
}

json::Object Render(const Version<ledger::TrustDeposit>& version, View /*view*/) {
  const vpr::TrustDeposit& deposit = version.row;
  return {{"account", deposit.account},
          {"share", deposit.share.ToDouble()},
          {"amount", deposit.amount},
          {"claimable", deposit.claimable},
          {"slashed_deposit", deposit.slashed_deposit},
          {"repaid_deposit", deposit.repaid_deposit},
          {"last_slashed", TimeOrNull(deposit.last_slashed)},
          {"last_repaid", TimeOrNull(deposit.last_repaid)},
          {"slash_count", deposit.slash_count},
          {"last_repaid_by", deposit.last_repaid_by}};
}

json::Array RenderActivity(const Block& block, Height height) {
  const std::string timestamp = vtr::FormatTime(block.time);
  json::Array activity;
  for (const Change& change : block.changes) {
    activity.emplace_back(json::Object{{"timestamp", timestamp},
                                       {"block_height", std::to_string(height)},
                                       {"entity_type", change.entity_type},
                                       {"entity_id", change.entity_id},
                                       {"msg", change.message},
                                       {"changes", change.details}});
  }
  return activity;
}

}  // namespace vtr::sandbox
