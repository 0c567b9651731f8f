#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/base/result.h"
#include "lib/graphql/error.h"
#include "lib/graphql/request_limits.h"
#include "lib/graphql/schema.h"
#include "lib/json/value.h"

namespace vtr::graphql {

struct Plan;

enum class OperationKind { kQuery, kMutation, kSubscription };

// Points into its Operation.
struct RootField {
  std::string_view response_key;
  std::string_view name;
  const json::Value& arguments;  // As the resolver will see them.
};

// A request that is valid and within its limits, with its variables applied. Only Prepare makes
// one. It owns all that it needs, is cheap to copy and is safe from any thread.
class Operation {
 public:
  explicit Operation(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

  OperationKind kind() const;
  uint64_t cost() const;
  // In response order, less those skipped. A subscription has exactly one.
  std::vector<RootField> root_fields() const;

  const Plan& plan() const { return *plan_; }

 private:
  std::shared_ptr<const Plan> plan_;
};

// Parses and validates `query`, picks the operation (`operation_name` may be empty if there is only
// one), coerces `variables` (an object or null) and all arguments, and checks the limits.
Result<Operation, RequestErrors> Prepare(const Schema& schema, std::string_view query,
                                         std::string_view operation_name,
                                         const json::Value& variables, const Limits& limits = {});

}  // namespace vtr::graphql
