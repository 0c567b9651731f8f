#pragma once

#include <string_view>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::json {

struct ParseLimits {
  size_t depth = 64;
  // A value costs about 50 bytes in memory and as few as two in the text.
  size_t values = 500'000;
};

// Reads one JSON text, in UTF-8 or UTF-16, with or without a byte-order mark. Refuses duplicate
// keys (kInvalid), since two readers could take different ones, and anything past `limits`
// (kLimitExceeded). Safe from any thread.
Result<Value> Parse(std::string_view bytes, const ParseLimits& limits = {});

}  // namespace vtr::json
