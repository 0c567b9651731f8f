#pragma once

#include <string_view>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::config {

// json::Parse for text that a person wrote: an error names `source`, the line and the column, and
// what belongs there. It quotes no value, since any may be a password.
Result<json::Value> ParseHandwritten(std::string_view bytes, std::string_view source);

}  // namespace vtr::config
