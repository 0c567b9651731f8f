#pragma once

#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonld/active_context.h"
#include "lib/jsonld/budget.h"

namespace vtr::jsonld {

// A context that is a JSON object, and the circumstances in which it is applied.
struct ContextDefinition {
  // The member of `own`, else of `imported`, else null.
  const json::Value* Find(std::string_view key) const;

  const json::Value& own;
  const json::Value& imported;  // Null without @import.
  std::string_view base_url;
  bool built_in = false;
  bool override_protected = false;
  bool json_ld_1_0 = false;
};

// Runs Create Term Definition for each term of `definition`. Returns those with a scoped context,
// which is not checked yet.
Result<std::vector<const TermDefinition*>> DefineTerms(const ContextDefinition& definition,
                                                       ActiveContext& context, Budget& budget);

}  // namespace vtr::jsonld
