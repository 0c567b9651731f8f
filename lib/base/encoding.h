#pragma once

#include <optional>
#include <string>
#include <string_view>

// Bytes as text. Each decoder gives nothing for text that is not in its encoding.
namespace vtr {

std::string HexEncode(std::string_view bytes);
std::optional<std::string> HexDecode(std::string_view text);

// The standard alphabet, padded, and the URL-safe one, unpadded. Both decoders take text with or
// without padding, and refuse spare bits that are not zero.
std::string Base64Encode(std::string_view bytes);
std::optional<std::string> Base64Decode(std::string_view text);
std::string Base64UrlEncode(std::string_view bytes);
std::optional<std::string> Base64UrlDecode(std::string_view text);

// Bitcoin's alphabet. The work is quadratic, so the decoder refuses more than 1,024 characters.
std::string Base58Encode(std::string_view bytes);
std::optional<std::string> Base58Decode(std::string_view text);

// Escapes all but RFC 3986's unreserved characters, in upper-case hex.
std::string PercentEncode(std::string_view bytes);
std::optional<std::string> PercentDecode(std::string_view text);

}  // namespace vtr
