#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"

namespace vtr::jsonschema {

struct Translation {
  std::string re2;
  // How many characters and branches the pattern has once its counted repeats are written out.
  // A matcher is at no more places than that at once.
  size_t positions = 0;
  // Those of them that can only match near the start of a text: after "^", before any loop.
  size_t leading_positions = 0;
  size_t unicode_properties = 0;
};

// Rewrites an ECMA-262 regular expression, read as with the "u" flag, in RE2's syntax. Fails with
// kUnsupported for what cannot be matched in linear time, and kInvalid for bad syntax. As in
// browsers, stray braces and escaped punctuation stand for themselves.
Result<Translation> TranslateRegex(std::string_view source);

}  // namespace vtr::jsonschema
