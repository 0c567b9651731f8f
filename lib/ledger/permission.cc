#include "lib/ledger/permission.h"

#include <algorithm>
#include <array>

namespace vtr::ledger {
namespace {

constexpr std::array<std::string_view, 7> kRoleNames = {
    "UNSPECIFIED", "ECOSYSTEM", "ISSUER_GRANTOR", "VERIFIER_GRANTOR",
    "ISSUER",      "VERIFIER",  "HOLDER"};

}  // namespace

std::string_view Name(Role role) { return kRoleNames.at(static_cast<size_t>(role)); }

std::string_view Name(PermissionState state) {
  constexpr std::array<std::string_view, 7> kNames = {"ACTIVE",  "FUTURE",  "INACTIVE", "EXPIRED",
                                                      "REVOKED", "SLASHED", "REPAID"};
  return kNames.at(static_cast<size_t>(state));
}

Role ParseRole(std::string_view name) {
  const auto* found = std::ranges::find(kRoleNames, name);
  return found == kRoleNames.end() ? Role::kUnknown : static_cast<Role>(found - kRoleNames.begin());
}

OptionalTime UnrepaidSlash(const TrustDeposit& deposit) {
  if (deposit.slashed_deposit <= deposit.repaid_deposit) return std::nullopt;
  return deposit.last_slashed.value_or(absl::UnixEpoch());
}

Permission WithAccountSlash(Permission permission, OptionalTime account_slashed) {
  if (account_slashed && (!permission.slashed || *account_slashed < *permission.slashed)) {
    permission.slashed = account_slashed;
  }
  return permission;
}

PermissionState StateAt(const Permission& permission, absl::Time time) {
  const auto reached = [&](OptionalTime date) { return date && *date <= time; };
  if (reached(permission.repaid)) return PermissionState::kRepaid;
  if (reached(permission.slashed)) return PermissionState::kSlashed;
  if (reached(permission.revoked)) return PermissionState::kRevoked;
  if (reached(permission.effective_until)) return PermissionState::kExpired;
  if (reached(permission.effective_from)) return PermissionState::kActive;
  return permission.effective_from ? PermissionState::kFuture : PermissionState::kInactive;
}

absl::Time NextDateAfter(const Permission& permission, absl::Time time) {
  absl::Time next = absl::InfiniteFuture();
  for (const OptionalTime date : {permission.effective_from, permission.effective_until,
                                  permission.revoked, permission.slashed, permission.repaid}) {
    if (date && *date > time) next = std::min(next, *date);
  }
  return next;
}

}  // namespace vtr::ledger
