#pragma once

#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

// Field Selection Merging (section 5.3.2), for a document that passes every other rule.
//
// The specification compares all pairs of fields. Having the same shape, and being the same call,
// are both transitive, so this compares each field with the first of its group instead, and looks
// at each combination of selection sets once. The limit on steps bounds what is left.
void CheckMerging(const TypeSystem& system, const Document& document, Review& review);

}  // namespace vtr::graphql
