#pragma once

#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

// The rules of section 3, for a type system whose names have all been looked up.
void CheckSchema(const TypeSystem& system, Review& review);

}  // namespace vtr::graphql
