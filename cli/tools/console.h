#pragma once

#include <string>
#include <string_view>

#include "lib/json/value.h"

namespace vtr::tools {

// Text that cannot move the cursor, start a line or reorder its neighbours: control characters and
// changes of direction are written as escapes.
std::string Inert(std::string_view text);

// Standard output, for a person or for a program.
class Console {
 public:
  enum class Color { kAuto, kAlways, kNever };
  // The numbers are ANSI's.
  enum class Ink { kBold = 1, kFaint = 2, kRed = 31, kGreen = 32, kYellow = 33 };

  // kAuto colours on a terminal, unless NO_COLOR is set.
  Console(bool json, Color color);

  bool wants_json() const { return json_; }

  // Both make the text inert. A word such as TRUSTED or INVALID gets the colour of its meaning.
  std::string Paint(Ink ink, std::string_view text) const;
  std::string PaintStatus(std::string_view word, std::string_view text = {}) const;

  // The caller has made strangers' text in it inert.
  void Line(std::string_view text = {}) const;
  // An indented name and its inert value; nothing when that is empty.
  void Field(std::string_view name, std::string_view value) const;
  void Json(const json::Value& value) const;

 private:
  const bool json_;
  const bool colored_;
};

// A string as it is, nothing for null, and any other value as JSON.
std::string Show(const json::Value& value);

}  // namespace vtr::tools
