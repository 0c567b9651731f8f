#include "lib/graphql/string_literal.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <optional>

#include "lib/base/text.h"

namespace vtr::graphql {
namespace {

constexpr std::string_view kBlockQuote = R"(""")";

bool TakePrefix(std::string_view& text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<uint32_t> TakeHex(std::string_view& text, size_t digits) {
  if (digits > text.size()) return std::nullopt;
  uint32_t value = 0;
  const std::string_view hex = text.substr(0, digits);
  const auto [end, error] = std::from_chars(hex.data(), hex.data() + hex.size(), value, 16);
  if (error != std::errc() || end != hex.data() + hex.size()) return std::nullopt;
  text.remove_prefix(digits);
  return value;
}

bool IsSurrogate(uint32_t unit) { return unit >= 0xD800 && unit <= 0xDFFF; }

// What follows "\u".
std::optional<uint32_t> TakeCodePoint(std::string_view& text) {
  if (TakePrefix(text, "{")) {
    const auto point = TakeHex(text, text.find('}'));
    if (!point || *point > 0x10FFFF || IsSurrogate(*point)) return std::nullopt;
    text.remove_prefix(1);
    return point;
  }
  const auto high = TakeHex(text, 4);
  if (!high || !IsSurrogate(*high)) return high;
  if (*high >= 0xDC00 || !TakePrefix(text, "\\u")) return std::nullopt;
  const auto low = TakeHex(text, 4);
  if (!low || *low < 0xDC00 || *low > 0xDFFF) return std::nullopt;
  return 0x10000 + ((*high - 0xD800) << 10U) + (*low - 0xDC00);
}

// What follows a backslash.
Status TakeEscape(std::string_view& text, std::string& value) {
  if (TakePrefix(text, "u")) {
    const auto point = TakeCodePoint(text);
    if (!point) return Fail(Code::kInvalid, "Invalid Unicode escape in a string");
    AppendUtf8(*point, value);
    return {};
  }
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
  const size_t index = text.empty() ? std::string_view::npos : kLetters.find(text[0]);
  if (index == std::string_view::npos) return Fail(Code::kInvalid, "Invalid escape in a string");
  value += kMeanings[index];
  text.remove_prefix(1);
  return {};
}

// Calls `visit` with each line and whether it is the first.
template <typename Visit>
void ForEachLine(std::string_view text, Visit visit) {
  for (size_t start = 0; start <= text.size();) {
    const size_t end = std::min(text.find('\n', start), text.size());
    visit(text.substr(start, end - start), start == 0);
    start = end + 1;
  }
}

// BlockStringValue: drops the common indentation, and blank lines at either end.
std::string Dedent(std::string_view raw) {
  size_t indent = std::string_view::npos;
  ForEachLine(raw, [&](std::string_view line, bool first) {
    if (!first) indent = std::min(indent, line.find_first_not_of(" \t"));
  });
  std::string value;
  size_t length = 0;  // Up to the last line that is not blank.
  ForEachLine(raw, [&](std::string_view line, bool first) {
    const bool blank = line.find_first_not_of(" \t") == std::string_view::npos;
    if (blank && value.empty()) return;
    if (!value.empty()) value += '\n';
    value += first ? line : line.substr(std::min(indent, line.size()));
    if (!blank) length = value.size();
  });
  value.resize(length);
  return value;
}

Result<std::string> TakeBlockString(std::string_view& text) {
  std::string raw;
  while (!TakePrefix(text, kBlockQuote)) {
    if (text.empty()) return Fail(Code::kInvalid, "Unterminated string");
    if (TakePrefix(text, R"(\""")")) {
      raw += kBlockQuote;
    } else if (TakePrefix(text, "\r\n") || TakePrefix(text, "\r")) {
      raw += '\n';
    } else {
      raw += text[0];
      text.remove_prefix(1);
    }
  }
  return Dedent(raw);
}

}  // namespace

Result<std::string> TakeString(std::string_view& text) {
  if (TakePrefix(text, kBlockQuote)) return TakeBlockString(text);
  text.remove_prefix(1);
  std::string value;
  while (!text.empty() && text[0] != '\n' && text[0] != '\r') {
    const char next = text[0];
    text.remove_prefix(1);
    if (next == '"') return value;
    if (next == '\\') {
      RETURN_IF_ERROR(TakeEscape(text, value));
    } else {
      value += next;
    }
  }
  return Fail(Code::kInvalid, "Unterminated string");
}

}  // namespace vtr::graphql
