#include "sandbox/api/v4_json.h"

#include <absl/strings/str_replace.h>

#include "lib/base/text.h"

namespace vtr::sandbox::v4 {
namespace {

// A v1 row in v4's words, less the `dropped` members.
json::Object Reworded(json::Object row, std::initializer_list<const char*> dropped) {
  for (const char* key : dropped) row.Erase(key);
  for (json::Member& member : row) {
    if (member.key == "type") member.key = "role";
    member.key = absl::StrReplaceAll(member.key, {{"tr_id", "ecosystem_id"},
                                                  {"perm_management", "onboarding"},
                                                  {"perm_", "participant_"},
                                                  {"vp_summary_digest_sri", "op_summary_digest"},
                                                  {"vp_", "op_"},
                                                  {"extended", "adjusted"},
                                                  {"grantee_", "corporation_"}});
  }
  return row;
}

std::string OnboardingMode(const std::string& mode) {
  if (mode == "GRANTOR_VALIDATION") return "GRANTOR_ONBOARDING_PROCESS";
  return mode == "ECOSYSTEM" ? "ECOSYSTEM_ONBOARDING_PROCESS" : mode;
}

json::Value IdOrNull(int64_t id) { return id != 0 ? json::Value(id) : nullptr; }

json::Object RenderRecord(const Ledger& ledger, const ledger::SessionAuthorization& entry,
                          const json::Value& created) {
  const auto executor = ledger.Find<ledger::Permission>(entry.executor_id);
  const bool verifies = executor && executor->role == ledger::Role::kVerifier;
  return {{"created", created},
          {"issuer_participant_id", IdOrNull(verifies ? entry.beneficiary_id : entry.executor_id)},
          {"verifier_participant_id", IdOrNull(verifies ? entry.executor_id : 0)},
          {"wallet_agent_participant_id", IdOrNull(entry.wallet_agent_id)}};
}

}  // namespace

json::Object Render(const Ledger& ledger, const Version<ledger::TrustRegistry>& version,
                    View view) {
  json::Object row = Reworded(sandbox::Render(version, view), {"controller", "aka", "deposit"});
  row.Append("corporation_id", ledger.CorporationOf(version.row.controller));
  if (view.in_list) row.Set("weight", "0");
  for (json::Value& framework : row.Find("versions")->mutable_array()) {
    framework = Reworded(framework.object(), {});
  }
  return row;
}

json::Object Render(const Ledger& /*ledger*/, const Version<ledger::CredentialSchema>& version,
                    View view) {
  const ledger::CredentialSchema& schema = version.row;
  json::Object row = Reworded(sandbox::Render(version, view), {"deposit"});
  row.Set("issuer_onboarding_mode", OnboardingMode(schema.issuer_mode));
  row.Set("verifier_onboarding_mode", OnboardingMode(schema.verifier_mode));
  if (view.in_list) row.Set("weight", "0");
  row.Append("holder_onboarding_mode", "PERMISSIONLESS");
  row.Append("pricing_asset_type", schema.pricing_asset.empty() ? "TU" : schema.pricing_asset_type);
  row.Append("pricing_asset", schema.pricing_asset.empty() ? "tu" : schema.pricing_asset);
  row.Append("digest_algorithm", schema.digest_algorithm);
  return row;
}

json::Object Render(const Ledger& ledger, const Version<ledger::Permission>& version, View view) {
  const ledger::Permission& permission = version.row;
  json::Object row = Reworded(sandbox::Render(version, view),
                              {"grantee", "country", "created_by", "extended_by", "revoked_by",
                               "slashed_by", "repaid_by", "vp_term_requested"});
  const auto schema = ledger.Find<ledger::CredentialSchema>(permission.schema_id);
  row.Append("ecosystem_id", schema ? schema->trust_registry_id : 0);
  row.Append("corporation_id", ledger.CorporationOf(permission.grantee));
  row.Append("vs_operator", permission.grantee);
  if (!view.at_height && !view.in_list) row.Append("vs_operator_authz_msg_types", nullptr);
  row.Set("weight", "0");
  row.Set("issuance_fee_discount", permission.issuance_fee_discount);
  row.Set("verification_fee_discount", permission.verification_fee_discount);
  if (row.Find("op_state")->string() == "VALIDATION_STATE_UNSPECIFIED")
    row.Set("op_state", nullptr);
  return row;
}

json::Object Render(const Ledger& ledger, const Version<ledger::Session>& version, View view) {
  json::Object row = Reworded(sandbox::Render(version, view),
                              {"controller", "agent_perm_id", "wallet_agent_perm_id", "authz"});
  json::Array records;
  for (const ledger::SessionAuthorization& entry : version.row.authorizations) {
    records.emplace_back(RenderRecord(ledger, entry, *row.Find("created")));
  }
  row.Append("corporation_id", ledger.CorporationOf(version.row.controller));
  row.Append("vs_operator", version.row.controller);
  row.Append("session_records", std::move(records));
  return row;
}

json::Object Render(const Ledger& ledger, const Version<ledger::TrustDeposit>& version, View view) {
  json::Object row =
      Reworded(sandbox::Render(version, view), {"account", "amount", "last_repaid_by"});
  row.Append("corporation_id", ledger.CorporationOf(version.row.account));
  row.Append("deposit", version.row.amount);
  row.Append("refunded", 0);
  return row;
}

json::Object Render(const Ledger& ledger, const Version<ledger::Corporation>& version, View view) {
  json::Object row = {{"id", version.row.id},
                      {"did", version.row.did},
                      {"policy_address", version.row.address},
                      {"language", "en"},
                      {"active_version", nullptr},
                      {"versions", json::Array{}},
                      {"created", vtr::FormatTime(version.created)},
                      {"modified", vtr::FormatTime(version.modified)}};
  for (const char* key :
       {"controlled_ecosystems", "participants", "participants_ecosystem",
        "participants_issuer_grantor", "participants_issuer", "participants_verifier_grantor",
        "participants_verifier", "participants_holder"}) {
    row.Append(key, 0);
  }
  const auto deposit = ledger.VersionAt<ledger::TrustDeposit>(version.row.address, ledger.height());
  for (json::Member& member :
       Render(ledger, deposit.value_or(Version<ledger::TrustDeposit>()), view)) {
    if (member.key != "corporation_id" && member.key != "claimable") {
      row.Append(member.key, std::move(member.value));
    }
  }
  return row;
}

json::Object Render(const ledger::ExchangeRate& rate, int64_t id, absl::Time updated) {
  const std::vector<std::string_view> pair = Split(rate.pair, ' ');
  return {{"id", id},
          {"base_asset_type", pair.at(0)},
          {"base_asset", pair.at(1)},
          {"quote_asset_type", pair.at(2)},
          {"quote_asset", pair.at(3)},
          {"rate", rate.rate},
          {"rate_scale", rate.scale},
          {"validity_duration", absl::ToInt64Seconds(rate.expires.value_or(updated) - updated)},
          {"updated", vtr::FormatTime(updated)},
          {"expires", vtr::FormatTime(rate.expires.value_or(updated))},
          {"state", rate.enabled}};
}

json::Array RenderActivity(Block block, Height height) {
  for (Change& change : block.changes) {
    for (std::string* name : {&change.entity_type, &change.message}) {
      absl::StrReplaceAll(
          {{"TrustRegistry", "Ecosystem"}, {"Permission", "Participant"}, {"VP", "OP"}}, name);
    }
  }
  return sandbox::RenderActivity(block, height);
}

}  // namespace vtr::sandbox::v4
