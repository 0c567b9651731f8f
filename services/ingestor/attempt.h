#pragma once

#include <string>
#include <vector>

#include "lib/store/resources.h"

// The life of a resource: kept for CACHE_TTL, retried every RETRY_INTERVAL while it fails, and
// given up when the retry window ends. Pure.
namespace vtr::ingestor {

// One try at the first URL of a link.
struct Attempt {
  enum class Kind {
    kFetched,
    kPassingFailure,  // The last good copy stays in use.
    kLastingFailure,  // It does not.
    kOutOfBudget,     // A passing failure that is the fault of the DID that led here.
    kLapsed,          // Not tried, since its retry window has ended.
  };

  Kind kind = Kind::kFetched;
  trust::Link link;
  absl::Time started_at;
  std::string document;
  std::vector<trust::Link> links;
  std::string etag;
  std::string error;
};

bool HasLapsed(const store::Resource& resource, const store::FetchTimers& timers, absl::Time now);

// The resource after the attempt. `before` is null for a URL that was never tried.
store::Resource Apply(const store::Resource* before, const Attempt& attempt,
                      const store::FetchTimers& timers, absl::Time now);

}  // namespace vtr::ingestor
