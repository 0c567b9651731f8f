#pragma once

#include "lib/base/result.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"

// Public keys as JSON Web Keys (RFC 7517).
namespace vtr::did {

// Fails with kUnsupported for kinds of key other than crypto::Curve's, and with kInvalid for a
// malformed key, one that is not for signatures, and one that gives away its private part.
Result<crypto::PublicKey> DecodeJwk(const json::Value& jwk);

// Null for an ECDSA key that is not on its curve.
json::Value EncodeJwk(const crypto::PublicKey& key);

}  // namespace vtr::did
