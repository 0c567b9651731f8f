#include "lib/ledger/step.h"

namespace vtr::ledger {

bool Rows::empty() const {
  return trust_registries.empty() && schemas.empty() && permissions.empty() && sessions.empty() &&
         directory.empty() && deposits.empty() && parameters.empty();
}

}  // namespace vtr::ledger
