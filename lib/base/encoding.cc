#include "lib/base/encoding.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "lib/base/text.h"

namespace vtr {
namespace {

struct Alphabet {
  constexpr explicit Alphabet(std::string_view all) : digits(all) {
    values.fill(-1);
    for (size_t i = 0; i < all.size(); ++i) {
      values[static_cast<unsigned char>(all[i])] = static_cast<int16_t>(i);
    }
  }
  int ValueOf(char c) const { return values[static_cast<unsigned char>(c)]; }

  std::string_view digits;
  std::array<int16_t, 256> values{};
};

constexpr Alphabet kHex("0123456789abcdef");
constexpr Alphabet kBase58("123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz");
constexpr Alphabet kBase64("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
constexpr Alphabet kBase64Url("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");

std::string EncodeSextets(std::string_view bytes, const Alphabet& alphabet) {
  std::string text;
  text.reserve(bytes.size() * 4 / 3 + 4);
  uint32_t bits = 0;
  int count = 0;
  for (const char byte : bytes) {
    bits = bits << 8 | static_cast<unsigned char>(byte);
    for (count += 8; count >= 6; count -= 6) text += alphabet.digits[bits >> (count - 6) & 63];
  }
  if (count > 0) text += alphabet.digits[bits << (6 - count) & 63];
  return text;
}

std::optional<std::string> DecodeSextets(std::string_view text, const Alphabet& alphabet) {
  if (text.size() % 4 == 0 && text.ends_with('=')) text.remove_suffix(text.ends_with("==") ? 2 : 1);
  std::string bytes;
  bytes.reserve(text.size() * 3 / 4);
  uint32_t bits = 0;
  int count = 0;
  for (const char c : text) {
    const int value = alphabet.ValueOf(c);
    if (value < 0) return std::nullopt;
    bits = bits << 6 | value;
    count += 6;
    if (count < 8) continue;
    count -= 8;
    bytes += static_cast<char>(bits >> count);
  }
  if (count == 6 || (bits & ((1U << count) - 1)) != 0) return std::nullopt;
  return bytes;
}

// Multiplies a little-endian number of base kBase by `factor` and adds `carry`.
template <uint64_t kBase>
void MultiplyAdd(std::vector<uint32_t>& number, uint64_t factor, uint64_t carry) {
  for (uint32_t& limb : number) {
    carry += limb * factor;
    limb = carry % kBase;
    carry /= kBase;
  }
  for (; carry > 0; carry /= kBase) number.push_back(carry % kBase);
}

}  // namespace

std::string HexEncode(std::string_view bytes) {
  std::string text(bytes.size() * 2, '0');
  for (size_t i = 0; i < bytes.size(); ++i) {
    text[2 * i] = kHex.digits[bytes[i] >> 4 & 15];
    text[2 * i + 1] = kHex.digits[bytes[i] & 15];
  }
  return text;
}

std::optional<std::string> HexDecode(std::string_view text) {
  static constexpr Alphabet kEitherCase = [] {
    Alphabet both = kHex;
    for (int i = 0; i < 6; ++i) both.values['A' + i] = static_cast<int16_t>(10 + i);
    return both;
  }();
  if (text.size() % 2 != 0) return std::nullopt;
  std::string bytes(text.size() / 2, '\0');
  const char* in = text.data();
  for (char& byte : bytes) {
    const int value = kEitherCase.ValueOf(in[0]) << 4 | kEitherCase.ValueOf(in[1]);
    if (value < 0) return std::nullopt;
    byte = static_cast<char>(value);
    in += 2;
  }
  return bytes;
}

std::string Base64Encode(std::string_view bytes) {
  std::string text = EncodeSextets(bytes, kBase64);
  text.append((4 - text.size() % 4) % 4, '=');
  return text;
}

std::optional<std::string> Base64Decode(std::string_view text) {
  return DecodeSextets(text, kBase64);
}

std::string Base64UrlEncode(std::string_view bytes) { return EncodeSextets(bytes, kBase64Url); }

std::optional<std::string> Base64UrlDecode(std::string_view text) {
  return DecodeSextets(text, kBase64Url);
}

std::string Base58Encode(std::string_view bytes) {
  constexpr uint64_t kFiveDigits = 58ULL * 58 * 58 * 58 * 58;
  std::vector<uint32_t> number;
  for (const char byte : bytes) {
    MultiplyAdd<kFiveDigits>(number, 256, static_cast<unsigned char>(byte));
  }
  std::string text;
  for (uint32_t limb : number) {
    for (int i = 0; i < 5; ++i, limb /= 58) text += kBase58.digits[limb % 58];
  }
  while (text.ends_with('1')) text.pop_back();
  text.append(std::min(bytes.find_first_not_of('\0'), bytes.size()), '1');
  std::reverse(text.begin(), text.end());
  return text;
}

std::optional<std::string> Base58Decode(std::string_view text) {
  if (text.size() > 1024) return std::nullopt;
  std::vector<uint32_t> number;
  for (const char c : text) {
    const int value = kBase58.ValueOf(c);
    if (value < 0) return std::nullopt;
    MultiplyAdd<1ULL << 32>(number, 58, value);
  }
  std::string bytes;
  for (uint32_t limb : number) {
    for (int i = 0; i < 4; ++i, limb >>= 8) bytes += static_cast<char>(limb);
  }
  while (bytes.ends_with('\0')) bytes.pop_back();
  bytes.append(std::min(text.find_first_not_of('1'), text.size()), '\0');
  std::reverse(bytes.begin(), bytes.end());
  return bytes;
}

std::string PercentEncode(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  for (const char c : bytes) {
    if (IsAlpha(c) || IsDigit(c) || c == '-' || c == '.' || c == '_' || c == '~') {
      text += c;
    } else {
      text += {'%', kDigits[c >> 4 & 15], kDigits[c & 15]};
    }
  }
  return text;
}

std::optional<std::string> PercentDecode(std::string_view text) {
  std::string bytes;
  bytes.reserve(text.size());
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '%') {
      bytes += text[i];
      continue;
    }
    const auto byte = HexDecode(text.substr(i + 1, 2));
    if (!byte || byte->empty()) return std::nullopt;
    bytes += *byte;
    i += 2;
  }
  return bytes;
}

}  // namespace vtr
