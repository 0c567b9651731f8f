#pragma once

#include <map>

#include "lib/base/time.h"
#include "lib/store/database.h"
#include "lib/trust/verdict.h"

// Counts for the metrics.
namespace vtr::store {

struct Census {
  // Of the tracked DIDs.
  std::map<trust::TrustStatus, int64_t> verdicts;
  // Of the resources whose last try failed.
  int64_t retrying = 0;
  int64_t given_up = 0;
};

// Reads every verdict.
Result<Census> TakeCensus(Database& database);

// Nothing before the first.
Result<OptionalTime> LastCommitTime(Database& database);

}  // namespace vtr::store
