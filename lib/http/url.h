#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace vtr::http {

// An absolute http, https, ws or wss URL, less its fragment.
struct Url {
  // Both in lower case. An IPv6 address has no brackets.
  std::string scheme;
  std::string host;
  // The scheme's own when the text names none.
  uint16_t port = 0;
  // Both still percent-encoded. The path starts with a slash; the query has no question mark.
  std::string path;
  std::string query;

  bool is_secure() const { return scheme == "https" || scheme == "wss"; }
  // The host, and the port unless it is the scheme's own: what a Host header holds.
  std::string Authority() const;
  // The path and the query: what a request line holds.
  std::string Target() const;
  std::string ToString() const;

  bool operator==(const Url&) const = default;
};

// Fails with kInvalid for another scheme, a user name or password, a control character, a host
// that is not ASCII, or more than 8 KiB. Spaces and non-ASCII bytes after the host are escaped.
Result<Url> ParseUrl(std::string_view text);

}  // namespace vtr::http
