#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace vtr::http {

// OpenSSL's spelling of a key exchange, such as "X25519" for "x25519". Nothing if it has none.
std::optional<std::string> FindTlsGroup(std::string_view name);

}  // namespace vtr::http
