#include <sodium/crypto_sign_ed25519.h>

#include "lib/crypto/backend.h"

namespace vtr::crypto {
namespace {

// libsodium refuses keys of small order and signatures that are not canonical.
class Ed25519 : public Scheme {
 public:
  Ed25519() { StartSodium(); }

  std::optional<KeyPair> Derive(std::string_view entropy) const override {
    KeyPair pair{.secret = std::string(crypto_sign_ed25519_SECRETKEYBYTES, '\0'),
                 .public_key = std::string(crypto_sign_ed25519_PUBLICKEYBYTES, '\0')};
    crypto_sign_ed25519_seed_keypair(Writable(pair.public_key), Writable(pair.secret),
                                     Readable(entropy));
    return pair;
  }

  std::string Sign(std::string_view secret, std::string_view message) const override {
    std::string signature(crypto_sign_ed25519_BYTES, '\0');
    crypto_sign_ed25519_detached(Writable(signature), nullptr, Readable(message), message.size(),
                                 Readable(secret));
    return signature;
  }

  bool Verify(std::string_view key, std::string_view message,
              std::string_view signature) const override {
    return crypto_sign_ed25519_verify_detached(Readable(signature), Readable(message),
                                               message.size(), Readable(key)) == 0;
  }

  std::optional<std::string> Decompress(std::string_view /*key*/) const override {
    return std::nullopt;
  }
};

}  // namespace

const Scheme& Ed25519Scheme() {
  static const auto* const kScheme = new Ed25519;
  return *kScheme;
}

}  // namespace vtr::crypto
