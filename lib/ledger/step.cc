#include "lib/ledger/step.h"

namespace vtr::ledger {

size_t Rows::size() const {
  return trust_registries.size() + schemas.size() + permissions.size() + sessions.size() +
         directory.size() + deposits.size() + parameters.size() + corporations.size() +
         exchange_rates.size();
}

}  // namespace vtr::ledger
