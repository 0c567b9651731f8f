#include "sandbox/registry/parameters.h"

#include <algorithm>
#include <vector>

#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

std::vector<Parameter> ListParameters() {
  using enum Parameter::Kind;
  std::vector<Parameter> all = {
      {"tr", "trust_unit_price", kPositive, "1000000"},
      {"tr", "trust_registry_trust_deposit", kWhole, "10"},
      {"cs", "credential_schema_trust_deposit", kWhole, "10"},
      {"cs", "credential_schema_schema_max_size", kPositive, "8192"},
      {"perm", "validation_term_requested_timeout_days", kDays, "7", false},
      {"dd", "did_directory_trust_deposit", kWhole, "5"},
      {"dd", "did_directory_grace_period", kDays, "30"},
      {"td", "trust_deposit_rate", kRate, "0.2"},
      {"td", "trust_deposit_share_value", kShareValue, "1"},
      {"td", "trust_deposit_reclaim_burn_rate", kRate, "0.6"},
      {"td", "user_agent_reward_rate", kRate, "0.2"},
      {"td", "wallet_user_agent_reward_rate", kRate, "0.2"},
      {"td", "trust_deposit_max_yield_rate", kRate, "0.2", false},
      {"td", "trust_deposit_block_reward_share", kRate, "0.2", false},
      // In place of gas: what each message costs, in the base denomination.
      {"bank", "transaction_fee", kWhole, "0", false}};
  for (const auto& [role, name] : kValidatedRoles) {
    all.push_back({"cs",
                   fmt::format("credential_schema_{}_validation_validity_period_max_days", name),
                   kDays, "3650"});
  }
  return all;
}

Decimal ValueIn(Fields& fields, const Parameter& parameter) {
  const std::string& name = parameter.name;
  switch (parameter.kind) {
    case Parameter::kWhole:
      return Decimal(fields.Number(name, 0, kLargestPrice));
    case Parameter::kPositive:
      return Decimal(fields.Number(name, 1, kLargestPrice));
    case Parameter::kDays:
      return Decimal(fields.Number(name, 0, 36'500));
    case Parameter::kRate:
      return fields.Fraction(name);
    default:
      return fields.Fraction(name, *Decimal::Parse("0.001"), Decimal(1'000'000));
  }
}

}  // namespace

std::span<const Parameter> Parameters() {
  static const std::vector<Parameter> all = ListParameters();
  return all;
}

const Parameter* FindParameter(std::string_view name) {
  const auto found = std::ranges::find(Parameters(), name, &Parameter::name);
  return found != Parameters().end() ? &*found : nullptr;
}

Check UpdateParams(Transaction& tx) {
  for (const Parameter& parameter : Parameters()) {
    if (parameter.module == tx.module() && tx.fields.Has(parameter.name)) {
      tx.changes.parameters[parameter.name] = ValueIn(tx.fields, parameter);
    }
  }
  RETURN_IF_ERROR(tx.CheckFields());
  RETURN_IF_ERROR(tx.RequireGovernance());
  if (tx.changes.parameters.empty()) return tx.Refuse(kBasic, "it names no parameter");
  return {};
}

}  // namespace vtr::sandbox::vpr
