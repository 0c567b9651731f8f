#include "services/gateway/core/permissions.h"

#include <algorithm>

namespace vtr::gateway {

ledger::PermissionState StateOf(Reader& reader, const ledger::Permission& permission) {
  const auto* deposit =
      reader.Find<ledger::TrustDeposit>(store::ByName(permission.registry, permission.grantee));
  const ledger::Permission effective = ledger::WithAccountSlash(
      permission, deposit != nullptr ? ledger::UnrepaidSlash(*deposit) : std::nullopt);
  const absl::Time time = reader.snapshot().time;
  reader.HoldsUntil(ledger::NextDateAfter(effective, time));
  return ledger::StateAt(effective, time);
}

bool IsWithdrawn(Reader& reader, const ledger::Permission& permission) {
  using enum ledger::PermissionState;
  const ledger::PermissionState state = StateOf(reader, permission);
  return state == kRevoked || state == kSlashed || state == kRepaid;
}

std::vector<const ledger::Permission*> ChainOf(Reader& reader, const std::string& registry,
                                               int64_t permission_id) {
  // A real chain has at most four links. The bound is against a ledger that loops.
  constexpr size_t kLongestChain = 16;
  std::vector<const ledger::Permission*> chain;
  while (permission_id != 0 && chain.size() < kLongestChain) {
    const auto* permission = reader.Find<ledger::Permission>(store::ById(registry, permission_id));
    if (permission == nullptr || std::ranges::find(chain, permission) != chain.end()) break;
    chain.push_back(permission);
    permission_id = permission->validator_id;
  }
  return chain;
}

std::string FormatDeposit(int64_t amount) { return fmt::format("{}uvna", amount); }

}  // namespace vtr::gateway
