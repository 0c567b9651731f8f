#pragma once

#include <absl/time/time.h>

#include "lib/base/result.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"

// Private to lib/did: one verification method of a DID document.
namespace vtr::did {

// Fails with kUnsupported for an unknown type or curve, and with kInvalid when the key is missing,
// malformed, on another curve than its type says, or given twice with different values.
Result<crypto::PublicKey> KeyOfMethod(const json::Value& method);

// When the method expires or is revoked. A date that cannot be read counts as long past.
absl::Time EndOfMethod(const json::Value& method);

}  // namespace vtr::did
