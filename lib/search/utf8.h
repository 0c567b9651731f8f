#pragma once

#include <unicode/utf8.h>

#include <string_view>

// For lib/search's own use.
namespace vtr::search {

// Removes the first character of `text`, which is not empty. What is not UTF-8 reads as U+FFFD.
inline UChar32 TakeCharacter(std::string_view& text) {
  const char* bytes = text.data();
  const size_t size = text.size();
  size_t length = 0;
  UChar32 character = 0;
  U8_NEXT_OR_FFFD(bytes, length, size, character);  // NOLINT(bugprone-inc-dec-in-conditions)
  text.remove_prefix(length);
  return character;
}

// At most `most` bytes of `text`, in whole characters.
inline std::string_view Clip(std::string_view text, size_t most) {
  if (text.size() <= most) return text;
  while (most > 0 && U8_IS_TRAIL(text[most])) --most;
  return text.substr(0, most);
}

}  // namespace vtr::search
