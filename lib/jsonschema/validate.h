#pragma once

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonschema/program.h"

namespace vtr::jsonschema {

// See Schema::Validate.
Status ValidateAgainst(const Node& root, const json::Value& instance);

}  // namespace vtr::jsonschema
