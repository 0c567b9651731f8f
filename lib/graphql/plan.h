#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lib/graphql/coerce.h"
#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

struct PlannedField;

// What is selected on objects of one type.
struct Branch {
  const Type* type = nullptr;
  std::vector<PlannedField> fields;
};

// One call of a resolver.
struct PlannedField {
  std::string response_key;
  const FieldDefinition* definition = nullptr;
  Location location;
  json::Value arguments;
  std::optional<std::string> argument_error;  // If set, the field fails without a call.
  std::vector<Branch> branches;               // One for each possible type; none for a leaf.
};

// An operation with its fragments spread, its directives applied and its arguments coerced. It no
// longer points into the request.
struct Plan {
  Schema schema;
  OperationKind kind = OperationKind::kQuery;
  Branch root;
  uint64_t cost = 0;
  size_t most_errors = 0;
  size_t most_bytes = 0;
};

// Plans one operation of a valid document, and holds it to the limits on depth, fields and cost.
// The result means nothing unless the review is ok.
Plan MakePlan(const Schema& schema, const Document& document, const OperationDefinition& operation,
              Coercion& coercion, Review& review);

}  // namespace vtr::graphql
