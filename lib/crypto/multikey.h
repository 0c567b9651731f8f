#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/crypto/key.h"

// A public key as text: "z", then base58 of a multicodec prefix and the key, as in "z6Mk...".
namespace vtr::crypto {

// Fails with kUnsupported for other kinds of key, such as X25519 and RSA.
Result<PublicKey> DecodeMultikey(std::string_view text);

std::string EncodeMultikey(const PublicKey& key);

}  // namespace vtr::crypto
