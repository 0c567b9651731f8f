#pragma once

#include <string_view>

#include "lib/ledger/entities.h"

namespace vtr::ledger {

enum class PermissionState { kActive, kFuture, kInactive, kExpired, kRevoked, kSlashed, kRepaid };

// The names that the Indexer and our APIs use, such as "ISSUER_GRANTOR" and "ACTIVE".
std::string_view Name(Role role);
std::string_view Name(PermissionState state);
Role ParseRole(std::string_view name);

// When the network slashed this account, if that is still unrepaid.
OptionalTime UnrepaidSlash(const TrustDeposit& deposit);

// `permission`, counted as slashed from `account_slashed` unless it was slashed earlier.
Permission WithAccountSlash(Permission permission, OptionalTime account_slashed);

// The state at `time`, from the permission's own dates. It is in force when kActive.
PermissionState StateAt(const Permission& permission, absl::Time time);

// The first of the permission's dates after `time`, or the infinite future.
absl::Time NextDateAfter(const Permission& permission, absl::Time time);

}  // namespace vtr::ledger
