#pragma once

#include <fmt/core.h>

#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "lib/base/text.h"

namespace vtr::test {

// The variable by which a person varies a random test, or `usual` when it is not set.
inline int64_t NumberFromEnvironment(const char* name, int64_t usual) {
  const char* text = std::getenv(name);
  if (text == nullptr) return usual;
  if (const auto number = ParseInt(text); number >= 0) return *number;
  throw std::invalid_argument(fmt::format("{} must be a whole number, not {}", name, Quote(text)));
}

}  // namespace vtr::test
