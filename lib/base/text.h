#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vtr {

constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }
constexpr char LowerAscii(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }
constexpr bool IsAlpha(char c) { return LowerAscii(c) >= 'a' && LowerAscii(c) <= 'z'; }

std::string LowerAscii(std::string_view text);

// Without ASCII white space at either end.
std::string_view Trim(std::string_view text);

// Keeps empty pieces, so the result is never empty. The pieces point into `text`.
std::vector<std::string_view> Split(std::string_view text, char separator);

std::string Join(const std::vector<std::string>& pieces, std::string_view separator);

// Decimal digits with an optional minus sign, and nothing else.
std::optional<int64_t> ParseInt(std::string_view text);

bool IsUtf8(std::string_view bytes);

// `bytes` with each NUL and each byte that is not UTF-8 replaced by U+FFFD.
std::string CleanUtf8(std::string_view bytes);

void AppendUtf8(char32_t code_point, std::string& out);

// A saved text file as UTF-8 with no byte-order mark. UTF-16 of either order is converted, with or
// without a mark. The result points into `bytes`, or into `storage` after a conversion.
std::string_view DecodeText(std::string_view bytes, std::string& storage);

// A stranger's text made fit for a message: in quotes, on one line, and cut short if it is long.
std::string Quote(std::string_view text);

}  // namespace vtr
