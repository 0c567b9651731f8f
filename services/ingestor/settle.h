#pragma once

#include "services/ingestor/docket.h"

namespace vtr::ingestor {

// The second half of Pass2. Opens the case of every DID that rests, however indirectly, on a
// changed basis, and gives all open DIDs their verdicts and their `standing_changes_at`. No
// document is read, so an issuer's fall costs its dependants no fetch and no signature check.
Status Settle(store::Database& database, Docket& docket, absl::Time now, absl::Duration trust_ttl);

}  // namespace vtr::ingestor
