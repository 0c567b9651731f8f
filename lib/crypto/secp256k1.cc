#include <secp256k1.h>

#include "lib/crypto/backend.h"
#include "lib/crypto/digest.h"

namespace vtr::crypto {
namespace {

class Secp256k1 : public Scheme {
 public:
  std::optional<KeyPair> Derive(std::string_view entropy) const override {
    secp256k1_pubkey point;
    if (!secp256k1_ec_pubkey_create(context_, &point, Readable(entropy))) return std::nullopt;
    return KeyPair{std::string(entropy), Serialize(point, SECP256K1_EC_COMPRESSED)};
  }

  std::string Sign(std::string_view secret, std::string_view message) const override {
    secp256k1_ecdsa_signature made;
    Require(secp256k1_ecdsa_sign(context_, &made, Readable(Sha256(message)), Readable(secret),
                                 nullptr, nullptr),
            "sign");
    std::string signature(64, '\0');
    secp256k1_ecdsa_signature_serialize_compact(context_, Writable(signature), &made);
    return signature;
  }

  bool Verify(std::string_view key, std::string_view message,
              std::string_view signature) const override {
    const std::optional<secp256k1_pubkey> point = Parse(key);
    secp256k1_ecdsa_signature parsed;
    if (!point ||
        !secp256k1_ecdsa_signature_parse_compact(context_, &parsed, Readable(signature))) {
      return false;
    }
    // The library wants a low s, which is Bitcoin's rule and not JOSE's.
    secp256k1_ecdsa_signature_normalize(context_, &parsed, &parsed);
    return secp256k1_ecdsa_verify(context_, &parsed, Readable(Sha256(message)), &*point) == 1;
  }

  std::optional<std::string> Decompress(std::string_view key) const override {
    const std::optional<secp256k1_pubkey> point = Parse(key);
    if (!point) return std::nullopt;
    return Serialize(*point, SECP256K1_EC_UNCOMPRESSED);
  }

 private:
  std::optional<secp256k1_pubkey> Parse(std::string_view key) const {
    secp256k1_pubkey point;
    if (!secp256k1_ec_pubkey_parse(context_, &point, Readable(key), key.size()))
      return std::nullopt;
    return point;
  }

  std::string Serialize(const secp256k1_pubkey& point, unsigned form) const {
    size_t size = 65;
    std::string bytes(size, '\0');
    secp256k1_ec_pubkey_serialize(context_, Writable(bytes), &size, &point, form);
    bytes.resize(size);
    return bytes;
  }

  const secp256k1_context* const context_ = secp256k1_context_create(SECP256K1_CONTEXT_NONE);
};

}  // namespace

const Scheme& Secp256k1Scheme() {
  static const auto* const kScheme = new Secp256k1;
  return *kScheme;
}

}  // namespace vtr::crypto
