#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/store/database.h"
#include "lib/store/rows.h"

// Pass1's table of URLs. It is not versioned: a verdict refers to what was made of a document,
// never to the resource. Only the leader writes it.
namespace vtr::store {

// Those that have been tried, in any order.
Result<std::vector<Resource>> FindResources(Database& database, std::span<const std::string> urls);

// The longest overdue first.
Result<std::vector<Resource>> FindDueResources(Database& database, absl::Time now, int64_t limit);

// The URLs past `after` that are no longer tried, in order.
Result<std::vector<std::string>> FindGivenUp(Database& database, const std::string& after,
                                             int64_t limit);

Status PutResources(Database& database, std::span<const Resource> resources);
Status DeleteResources(Database& database, std::span<const std::string> urls);

// How long copies are kept, and failures retried.
struct FetchTimers {
  absl::Duration cache_ttl;
  absl::Duration retry_interval;
  absl::Duration retry_window;
  // How much sooner than `cache_ttl` a copy may be fetched again.
  absl::Duration spread;
};

// Sets every running timer again, as if it had been set under these settings. The documents of
// one DID get the same share of the spread.
Status RescheduleResources(Database& database, const FetchTimers& timers);

}  // namespace vtr::store
