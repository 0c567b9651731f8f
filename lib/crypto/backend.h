#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lib/crypto/key.h"

// Private to lib/crypto: the seam to OpenSSL, libsodium and libsecp256k1.
namespace vtr::crypto {

struct KeyPair {
  std::string secret;
  std::string public_key;
};

// Signatures on one curve. The caller has checked the sizes of keys and signatures.
class Scheme {
 public:
  virtual ~Scheme() = default;

  // Nothing if `entropy`, which is as long as a scalar, is out of the curve's range.
  virtual std::optional<KeyPair> Derive(std::string_view entropy) const = 0;
  virtual std::string Sign(std::string_view secret, std::string_view message) const = 0;
  virtual bool Verify(std::string_view key, std::string_view message,
                      std::string_view signature) const = 0;
  // The uncompressed SEC 1 form of `key`; nothing if it has none.
  virtual std::optional<std::string> Decompress(std::string_view key) const = 0;
};

const Scheme& Ed25519Scheme();
const Scheme& P256Scheme();
const Scheme& P384Scheme();
const Scheme& Secp256k1Scheme();

// Call before any libsodium function. Cheap after the first time.
void StartSodium();

// Ends the process unless `succeeded`. Only for calls that no input can make fail.
void Require(bool succeeded, std::string_view action);

template <auto kFree>
struct FreeWith {
  void operator()(auto* pointer) const { kFree(pointer); }
};
template <typename T, auto kFree>
using Owned = std::unique_ptr<T, FreeWith<kFree>>;

inline const unsigned char* Readable(std::string_view bytes) {
  return reinterpret_cast<const unsigned char*>(bytes.data());
}
inline unsigned char* Writable(std::string& bytes) {
  return reinterpret_cast<unsigned char*>(bytes.data());
}

}  // namespace vtr::crypto
