#include "sandbox/ecosystem.h"

namespace vtr::sandbox {

ledger::Permission Grant::row() const { return ledger->Find<ledger::Permission>(id).value(); }

void Grant::Edit(const std::function<void(ledger::Permission&)>& edit) const {
  ledger->Edit(id, edit);
}

void Grant::Revoke(absl::Time when) const {
  ledger->Send({"RevokePermission", row().grantee, {{"id", id}}}, when);
}

void Grant::Slash(absl::Time when) const {
  const ledger::Permission permission = row();
  const std::string controller = ledger->Read([&](const vpr::State& state) {
    return state.trust_registries.at(state.schemas.at(permission.schema_id).trust_registry_id)
        .controller;
  });
  const int64_t amount =
      permission.deposit - permission.slashed_deposit + permission.repaid_deposit;
  ledger->Send({"SlashPermissionTrustDeposit", controller, {{"id", id}, {"amount", amount}}}, when);
}

}  // namespace vtr::sandbox
