#include "lib/crypto/key.h"

#include <array>

#include "lib/crypto/backend.h"
#include "lib/crypto/digest.h"

namespace vtr::crypto {
namespace {

struct CurveFacts {
  std::string_view name;
  size_t scalar_size;
  size_t key_size;
  const Scheme& (*scheme)();
};

const CurveFacts& FactsOf(Curve curve) {
  static constexpr std::array<CurveFacts, 4> kInCurveOrder = {{
      {"Ed25519", 32, 32, Ed25519Scheme},
      {"P-256", 32, 33, P256Scheme},
      {"P-384", 48, 49, P384Scheme},
      {"secp256k1", 32, 33, Secp256k1Scheme},
  }};
  return kInCurveOrder[static_cast<size_t>(curve)];
}

// The first byte of a SEC 1 point.
constexpr char kEvenY = 2;
constexpr char kOddY = 3;
constexpr char kUncompressed = 4;

bool IsWellFormed(Curve curve, std::string_view key) {
  return key.size() == FactsOf(curve).key_size &&
         (curve == Curve::kEd25519 || key.front() == kEvenY || key.front() == kOddY);
}

}  // namespace

std::string_view CurveName(Curve curve) { return FactsOf(curve).name; }

Result<PublicKey> MakePublicKey(Curve curve, std::string_view bytes) {
  if (IsWellFormed(curve, bytes)) return PublicKey{curve, std::string(bytes)};
  const CurveFacts& facts = FactsOf(curve);
  if (bytes.size() == 1 + 2 * facts.scalar_size && bytes.front() == kUncompressed) {
    PublicKey key{curve, std::string(bytes.substr(0, facts.key_size))};
    key.bytes.front() = (bytes.back() & 1) != 0 ? kOddY : kEvenY;
    if (facts.scheme().Decompress(key.bytes) == bytes) return key;
  }
  return Fail(Code::kInvalid, "these {} bytes are not a public key on {}", bytes.size(),
              facts.name);
}

Result<std::string> Coordinates(const PublicKey& key) {
  if (IsWellFormed(key.curve, key.bytes)) {
    if (const auto point = FactsOf(key.curve).scheme().Decompress(key.bytes))
      return point->substr(1);
  }
  return Fail(Code::kInvalid, "the {} key is not a valid ECDSA point", CurveName(key.curve));
}

bool Verify(const PublicKey& key, std::string_view message, std::string_view signature) {
  const CurveFacts& facts = FactsOf(key.curve);
  return IsWellFormed(key.curve, key.bytes) && signature.size() == 2 * facts.scalar_size &&
         facts.scheme().Verify(key.bytes, message, signature);
}

PrivateKey PrivateKey::FromSeed(Curve curve, std::string_view seed) {
  const CurveFacts& facts = FactsOf(curve);
  std::string entropy = fmt::format("{} {}", facts.name, seed);
  while (true) {
    entropy = Sha384(entropy).substr(0, facts.scalar_size);
    if (std::optional<KeyPair> pair = facts.scheme().Derive(entropy)) {
      return {{curve, std::move(pair->public_key)}, std::move(pair->secret)};
    }
  }
}

std::string PrivateKey::Sign(std::string_view message) const {
  return FactsOf(public_key_.curve).scheme().Sign(secret_, message);
}

}  // namespace vtr::crypto
