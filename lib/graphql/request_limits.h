#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

#include "lib/json/value.h"

namespace vtr::graphql {

// What one field of an object type costs.
struct Weight {
  uint64_t per_call = 0;    // Once for each call of its resolver, however many parents that has.
  uint64_t per_parent = 1;  // For each parent object.
  uint64_t multiplier = 1;  // How many objects it may give for each parent: the page size.
};

// A field about to be weighed. Introspection fields are not: they cost nothing, and `depth`,
// `fields` and `response_bytes` bound them.
struct WeighedField {
  std::string_view type;
  std::string_view field;
  const json::Value& arguments;  // As the resolver will see them.
  bool is_list;
};
using Weigher = std::function<Weight(const WeighedField&)>;

// A request past any of these gets one kLimitExceeded error, which names the limit.
struct Limits {
  size_t tokens = 15'000;
  size_t nesting = 128;          // Of brackets in the text, and of selections through fragments.
  size_t input_values = 50'000;  // In variables and arguments, counted at each use.
  size_t steps = 200'000;        // Of validating and of planning, where fragments multiply work.
  size_t errors = 20;            // Further ones are dropped, before and during execution.
  size_t depth = 20;             // Of fields, through fragments. `ofType` does not count.
  size_t fields = 10'000;        // With fragments spread and abstract types taken apart.
  uint64_t cost = 1'000'000;     // The sum of the weights.
  Weigher weigh;                 // If empty, every field has the default Weight.
  size_t response_bytes = 32 << 20;  // Roughly; the only one that is checked during execution.
};

}  // namespace vtr::graphql
