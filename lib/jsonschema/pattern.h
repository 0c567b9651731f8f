#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace re2 {
class RE2;
}

namespace vtr::jsonschema {

// An ECMA-262 regular expression that matches in linear time. Safe from any thread.
class Pattern {
 public:
  static Result<Pattern> Compile(const std::string& source);

  const std::string& source() const { return source_; }
  // The most memory that it can come to use, in bytes. Compiling takes time in proportion.
  size_t footprint() const { return footprint_; }

  // Whether it matches anywhere in `text`.
  bool IsFoundIn(std::string_view text) const;
  // An upper bound on the work of IsFoundIn: bytes read, times states alive at each.
  size_t WorstCase(std::string_view text) const;

 private:
  std::string source_;
  std::shared_ptr<const re2::RE2> regex_;
  size_t footprint_ = 0;
  size_t leading_positions_ = 0;
  size_t other_positions_ = 0;
};

}  // namespace vtr::jsonschema
