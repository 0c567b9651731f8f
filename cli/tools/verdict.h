#pragma once

#include "cli/tools/tools.h"

namespace vtr::tools {

enum class Tree {
  kNone,
  // Each credential that passes takes one line.
  kFolded,
  kWhole,
};

// Prints a body of /v1/trust/resolve, or one like it, and gives the exit code of its verdict.
Result<Answer> ShowVerdict(const Console& console, const json::Value& result, Tree tree);

}  // namespace vtr::tools
