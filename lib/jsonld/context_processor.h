#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonld/active_context.h"
#include "lib/jsonld/budget.h"
#include "lib/jsonld/remote_contexts.h"

namespace vtr::jsonld {

// Where a local context was written, and how it applies.
struct Scope {
  std::string_view base_url;
  bool built_in = false;
  bool override_protected = false;
  bool propagate = true;
};

// What stays the same throughout a document.
struct Environment {
  std::shared_ptr<const ActiveContext> initial;
  bool json_ld_1_0 = false;
  RemoteContexts remotes;
  Budget& budget;
};

struct ProcessedContext {
  struct Input {
    std::string url;
    std::string digest;

    bool operator==(const Input&) const = default;
  };

  std::shared_ptr<const ActiveContext> context;
  // What was read from the loader, in order.
  std::vector<Input> inputs;
  // What was spent from the budget.
  size_t cost = 0;
};

// The Context Processing algorithm, with no cache. `key` must determine the arguments: the result's
// id is a hash of it and of the inputs.
Result<ProcessedContext> ProcessContext(const ActiveContext& active, const json::Value& local,
                                        const Scope& scope, std::string_view key,
                                        Environment& environment);

}  // namespace vtr::jsonld
