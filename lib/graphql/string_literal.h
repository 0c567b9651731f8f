#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace vtr::graphql {

// Takes a string or a block string off the front of `text`, which starts with a quote, and returns
// its value (section 2.9.4). As in later editions, any character may be written or escaped, as
// \u{1F600} or as a surrogate pair. On failure `text` starts near the fault.
Result<std::string> TakeString(std::string_view& text);

}  // namespace vtr::graphql
