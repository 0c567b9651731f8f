#pragma once

#include <optional>
#include <string>

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/ledger/entities.h"

namespace vtr::gateway::gql {

// A GraphQL request, as HTTP and WebSocket clients alike send it.
struct Parameters {
  std::string query;
  // Empty for none.
  std::string operation_name;
  // An object or null.
  json::Value variables;
  // From `extensions.minBlockHeight`.
  std::optional<ledger::Height> min_height;
};

// Reads {"query", "operationName", "variables", "extensions"}, where null is the same as absent.
// Fails with kInvalid for a member of the wrong type.
Result<Parameters> ReadParameters(const json::Value& request);

}  // namespace vtr::gateway::gql
