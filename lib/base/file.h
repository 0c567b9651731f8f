#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace vtr {

// The file's bytes, unchanged. The error names the path and the system's reason.
Result<std::string> ReadFile(const std::string& path, size_t most_bytes = SIZE_MAX);

// Creates or replaces the file.
Status WriteFile(const std::string& path, std::string_view bytes);

}  // namespace vtr
