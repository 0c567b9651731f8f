#pragma once

#include <string_view>

#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"

namespace vtr::graphql {

// Adds the definitions in `text` to `system` and applies its extensions. Looks up no other names.
void ParseSdl(std::string_view text, TypeSystem& system, Review& review);

}  // namespace vtr::graphql
