#pragma once

#include <string>
#include <string_view>

namespace vtr::crypto {

// The raw 256-bit digest. Safe from any thread.
std::string Blake3(std::string_view bytes);

}  // namespace vtr::crypto
