#include "lib/ledger/entities.h"

#include <algorithm>

namespace vtr::ledger {

const GovernanceVersion* TrustRegistry::ActiveFramework() const {
  const auto found = std::ranges::find(versions, active_version, &GovernanceVersion::version);
  return found == versions.end() ? nullptr : &*found;
}

}  // namespace vtr::ledger
