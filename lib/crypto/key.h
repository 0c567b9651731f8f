#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "lib/base/result.h"

// Signing keys. Everything here is safe from any thread.
namespace vtr::crypto {

enum class Curve { kEd25519, kP256, kP384, kSecp256k1 };

// As JOSE spells it: "Ed25519", "P-256", "P-384" or "secp256k1".
std::string_view CurveName(Curve curve);

struct PublicKey {
  Curve curve = Curve::kEd25519;
  std::string bytes;  // 32 bytes for Ed25519, else a compressed SEC 1 point.

  bool operator==(const PublicKey&) const = default;
};

// Takes an ECDSA point compressed or not; equal keys come out equal. Whether a compressed point is
// on its curve is left to Verify, so that reading a key which nobody uses costs nothing.
Result<PublicKey> MakePublicKey(Curve curve, std::string_view bytes);

// The coordinates of an ECDSA key, x then y. Fails for Ed25519 and for a point off the curve.
Result<std::string> Coordinates(const PublicKey& key);

// An ECDSA signature is r then s, over SHA-384 for P-384 and SHA-256 otherwise; s may be high.
// False for any malformed key or signature.
bool Verify(const PublicKey& key, std::string_view message, std::string_view signature);

// For the sandbox and tests: the secret is neither locked in memory nor wiped.
class PrivateKey {
 public:
  // The same seed, which may be any text, always gives the same key.
  static PrivateKey FromSeed(Curve curve, std::string_view seed);

  const PublicKey& public_key() const { return public_key_; }

  // In the form that Verify takes. P-256 and P-384 signatures differ from call to call.
  std::string Sign(std::string_view message) const;

 private:
  PrivateKey(PublicKey public_key, std::string secret)
      : public_key_(std::move(public_key)), secret_(std::move(secret)) {}

  PublicKey public_key_;
  std::string secret_;
};

}  // namespace vtr::crypto
