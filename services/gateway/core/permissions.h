#pragma once

#include <vector>

#include "lib/ledger/permission.h"
#include "services/gateway/core/reader.h"

namespace vtr::gateway {

// These two are at the snapshot's time, and count an unrepaid slash of the grantee's account.
bool IsWithdrawn(Reader& reader, const ledger::Permission& permission);
ledger::PermissionState StateOf(Reader& reader, const ledger::Permission& permission);

// From the permission with this id up to its ecosystem's. Empty if there is no such permission.
std::vector<const ledger::Permission*> ChainOf(Reader& reader, const std::string& registry,
                                               int64_t permission_id);

// An amount of the base denomination, as in "5000000uvna".
std::string FormatDeposit(int64_t amount);

}  // namespace vtr::gateway
