#pragma once

#include <string>
#include <string_view>

namespace vtr::jsonschema {

struct Uri {
  std::string document;  // All before the "#".
  std::string fragment;  // All after it, still percent-encoded.
};

// Resolves a reference as RFC 3986, section 5.2 says. `base` has no fragment, and may be empty.
Uri ResolveUri(std::string_view base, std::string_view reference);

}  // namespace vtr::jsonschema
