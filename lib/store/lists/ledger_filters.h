#pragma once

#include <string>

#include "lib/store/lists/statement.h"

// Conditions on the ledger mirror, as SQL. For lib/store's own use.
namespace vtr::store {

// Whether the DID of the trust registry `t` has signed a VTJSC for one of its schemas.
std::string IsConfirmed(Statement& statement);

// "FROM … WHERE …" for every trust registry `t`, with its heading `h`, its totals `e`, and, if it
// is confirmed, its DID's listing `l`.
std::string EcosystemSource(Statement& statement);

// Whether the permission `p` passes the filter. Its state is worked out as ledger::StateAt does.
std::string PermissionMatches(Statement& statement, const search::ParticipantFilter& filter);

std::string HasStatus(Statement& statement, const std::vector<trust::TrustStatus>& statuses);

}  // namespace vtr::store
