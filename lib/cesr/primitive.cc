#include "lib/cesr/primitive.h"

#include "lib/base/encoding.h"
#include "lib/crypto/blake3.h"

namespace vtr::cesr {

std::optional<uint32_t> ReadDigits(std::string_view digits) {
  constexpr std::string_view kAlphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  uint32_t number = 0;
  for (const char digit : digits) {
    const size_t value = kAlphabet.find(digit);
    if (value == std::string_view::npos) return std::nullopt;
    number = number * 64 + value;
  }
  return number;
}

std::optional<std::string> Decode(std::string_view text, size_t code_size) {
  if (text.size() <= code_size || text.size() % 4 != 0 || text.ends_with('=')) return std::nullopt;
  const size_t pad = code_size % 4;
  std::optional<std::string> bytes =
      Base64UrlDecode(std::string(pad, 'A').append(text.substr(code_size)));
  if (!bytes || bytes->find_first_not_of('\0') < pad) return std::nullopt;
  bytes->erase(0, pad);
  return bytes;
}

std::string Encode(std::string_view code, std::string_view bytes) {
  const size_t pad = code.size() % 4;
  return std::string(code) + Base64UrlEncode(std::string(pad, '\0').append(bytes)).substr(pad);
}

std::optional<crypto::PublicKey> KeyOf(std::string_view text) {
  if (text.size() != kIdentifierSize || (text[0] != 'B' && text[0] != 'D')) return std::nullopt;
  std::optional<std::string> bytes = Decode(text, 1);
  if (!bytes) return std::nullopt;
  return crypto::PublicKey{crypto::Curve::kEd25519, *std::move(bytes)};
}

bool IsSignedBy(std::string_view key, std::string_view message, std::string_view signature) {
  const std::optional<crypto::PublicKey> decoded = KeyOf(key);
  return decoded && crypto::Verify(*decoded, message, signature);
}

std::string DigestOf(std::string_view bytes) { return Encode("E", crypto::Blake3(bytes)); }

bool IsDigest(std::string_view text) {
  return text.size() == kIdentifierSize && text[0] == 'E' && Decode(text, 1);
}

bool IsIdentifier(std::string_view text) { return IsDigest(text) || KeyOf(text); }

}  // namespace vtr::cesr
