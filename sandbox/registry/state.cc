#include "sandbox/registry/state.h"

#include "sandbox/registry/parameters.h"

namespace vtr::sandbox::vpr {
namespace {

template <typename Key>
const std::set<int64_t>& IdsUnder(const std::map<Key, std::set<int64_t>>& index, const Key& key) {
  static const std::set<int64_t> none;
  const auto found = index.find(key);
  return found != index.end() ? found->second : none;
}

}  // namespace

std::string_view Name(Process process) {
  constexpr std::array<std::string_view, 5> kNames = {"VALIDATION_STATE_UNSPECIFIED", "PENDING",
                                                      "VALIDATED", "TERMINATION_REQUESTED",
                                                      "TERMINATED"};
  return kNames.at(static_cast<size_t>(process));
}

State::State() {
  for (const Parameter& parameter : Parameters()) {
    parameters[parameter.name] = *Decimal::Parse(parameter.genesis);
  }
}

void State::Apply(const Changes& changes) {
  const auto merge = [](auto& rows, const auto& changed) {
    for (const auto& [key, row] : changed) rows.insert_or_assign(key, row);
  };
  merge(trust_registries, changes.trust_registries);
  merge(schemas, changes.schemas);
  merge(permissions, changes.permissions);
  merge(sessions, changes.sessions);
  merge(directory, changes.directory);
  merge(deposits, changes.deposits);
  merge(parameters, changes.parameters);
  merge(balances, changes.balances);
  counters = changes.counters;
  for (const std::string& did : changes.removed_dids) directory.erase(did);
  for (const auto& [id, permission] : changes.permissions) {
    if (permission.role == ledger::Role::kEcosystem) roots_[permission.schema_id].insert(id);
    if (permission.slashed) slashed_[permission.grantee].insert(id);
  }
}

const std::set<int64_t>& State::RootsOf(int64_t schema_id) const {
  return IdsUnder(roots_, schema_id);
}

const std::set<int64_t>& State::EverSlashedOf(const std::string& grantee) const {
  return IdsUnder(slashed_, grantee);
}

}  // namespace vtr::sandbox::vpr
