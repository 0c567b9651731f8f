#pragma once

#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

// Applies every rule of section 5. A document that passes also nests no deeper than the limit with
// its fragments spread, so later stages may recurse.
void Validate(const TypeSystem& system, const Document& document, Review& review);

}  // namespace vtr::graphql
