#include "services/gateway/graphql_transport/parameters.h"

namespace vtr::gateway::gql {

Result<Parameters> ReadParameters(const json::Value& request) {
  if (!request.is_object()) return Fail(Code::kInvalid, "a GraphQL request must be a JSON object");
  if (!request["query"].is_string()) {
    return Fail(Code::kInvalid, "query is required, and must be a string");
  }
  const json::Value& operation_name = request["operationName"];
  if (!operation_name.is_null() && !operation_name.is_string()) {
    return Fail(Code::kInvalid, "operationName must be a string");
  }
  for (const char* name : {"variables", "extensions"}) {
    if (!request[name].is_null() && !request[name].is_object()) {
      return Fail(Code::kInvalid, "{} must be a JSON object", name);
    }
  }
  const json::Value& min_height = request["extensions"]["minBlockHeight"];
  if (!min_height.is_null() && min_height.integer().value_or(-1) < 0) {
    return Fail(Code::kInvalid, "extensions.minBlockHeight must be a block height");
  }
  return Parameters{request["query"].string(), operation_name.string(), request["variables"],
                    min_height.integer()};
}

}  // namespace vtr::gateway::gql
