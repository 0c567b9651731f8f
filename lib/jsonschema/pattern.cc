#include "lib/jsonschema/pattern.h"

#include <re2/re2.h>

#include <algorithm>

#include "lib/base/text.h"
#include "lib/jsonschema/ecma_regex.h"

namespace vtr::jsonschema {

Result<Pattern> Pattern::Compile(const std::string& source) {
  const Result<Translation> translation = TranslateRegex(source);
  if (!translation.ok()) {
    const Error& error = translation.error();
    return Fail(error.code, "the pattern {} {}", Quote(source), error.message);
  }
  Pattern pattern;
  pattern.source_ = source;
  pattern.leading_positions_ = translation->leading_positions;
  pattern.other_positions_ = translation->positions - translation->leading_positions;
  pattern.footprint_ = 8 * translation->re2.size() + (32 << 10) * translation->unicode_properties;

  RE2::Options options;
  options.set_log_errors(false);
  // RE2 fills what it is given with cached states, so each pattern gets the least that holds it.
  for (const int64_t memory : {128 << 10, 1 << 20, 16 << 20}) {
    options.set_max_mem(memory);
    pattern.regex_ = std::make_shared<const RE2>(translation->re2, options);
    if (!pattern.regex_->ok()) continue;
    pattern.footprint_ += memory;
    return pattern;
  }
  return Fail(Code::kLimitExceeded, "the pattern {} is too large", Quote(source));
}

bool Pattern::IsFoundIn(std::string_view text) const {
  return RE2::PartialMatch(re2::StringPiece(text.data(), text.size()), *regex_);
}

size_t Pattern::WorstCase(std::string_view text) const {
  constexpr size_t kLongestCharacter = 4;
  const size_t bytes = text.size() + 1;
  return leading_positions_ * std::min(bytes, kLongestCharacter * leading_positions_) +
         other_positions_ * bytes;
}

}  // namespace vtr::jsonschema
