#include "sandbox/ecosystem.h"

namespace vtr::sandbox {

ledger::Permission Grant::row() const { return ledger->Find<ledger::Permission>(id).value(); }

void Grant::Edit(const std::function<void(ledger::Permission&)>& edit) const {
  ledger->Edit(id, edit);
}

void Grant::Revoke(absl::Time when) const {
  Edit([&](ledger::Permission& permission) { permission.revoked = when; });
}

void Grant::Slash(absl::Time when) const {
  Edit([&](ledger::Permission& permission) {
    permission.slashed = when;
    permission.slashed_deposit = permission.deposit;
  });
}

}  // namespace vtr::sandbox
