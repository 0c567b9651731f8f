#pragma once

#include <cstddef>

#include "lib/base/result.h"
#include "lib/graphql/request_limits.h"

namespace vtr::gateway::gql {

// Depth and cost, which are checked before execution. docs/graphql.md explains the cost.
const graphql::Limits& RequestLimits();

// The cost rests on how long lists usually are. These two stop a query whose lists turn out longer.
inline constexpr size_t kLargestResponse = size_t{32} << 20;
inline constexpr size_t kMostObjectsOfOneField = size_t{1} << 19;
Error ResponseTooLarge();

}  // namespace vtr::gateway::gql
