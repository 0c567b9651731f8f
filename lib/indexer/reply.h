#pragma once

#include <string_view>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::indexer {

// The body of an Indexer's reply. Text that is not valid Unicode is mended with U+FFFD.
Result<json::Value> ParseReply(std::string_view body);

}  // namespace vtr::indexer
