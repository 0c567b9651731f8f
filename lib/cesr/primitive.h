#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "lib/crypto/key.h"

// Keys, digests and signatures in the text domain of CESR 1.0.
namespace vtr::cesr {

// Of a key or a digest, and so of an identifier.
inline constexpr size_t kIdentifierSize = 44;
inline constexpr size_t kSignatureSize = 88;

// Up to five base64url digits as a number.
std::optional<uint32_t> ReadDigits(std::string_view digits);

// The bytes that follow a code of `code_size` characters. Nothing unless the pad bits are zero.
std::optional<std::string> Decode(std::string_view text, size_t code_size);
// `code` must be as long as the padding that `bytes` need, or four characters longer.
std::string Encode(std::string_view code, std::string_view bytes);

// An Ed25519 key: code B if it cannot be rotated, and else D.
std::optional<crypto::PublicKey> KeyOf(std::string_view text);
bool IsSignedBy(std::string_view key, std::string_view message, std::string_view signature);

// BLAKE3-256, code E.
std::string DigestOf(std::string_view bytes);
bool IsDigest(std::string_view text);

// An AID: a key or a digest.
bool IsIdentifier(std::string_view text);

}  // namespace vtr::cesr
