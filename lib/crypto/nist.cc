// EC_KEY is deprecated in OpenSSL 3, but its successor rebuilds the curve for each key and takes
// signatures only as DER. Here nearly every key is used once.
#define OPENSSL_SUPPRESS_DEPRECATED

#include <openssl/bn.h>
#include <openssl/ec.h>
#include <openssl/err.h>
#include <openssl/obj_mac.h>

#include "lib/crypto/backend.h"
#include "lib/crypto/digest.h"

namespace vtr::crypto {
namespace {

using BigNumber = Owned<BIGNUM, BN_free>;
using EcKey = Owned<EC_KEY, EC_KEY_free>;
using EcPoint = Owned<EC_POINT, EC_POINT_free>;
using EcSignature = Owned<ECDSA_SIG, ECDSA_SIG_free>;

// Errors left in the thread's queue would be blamed on its next TLS call.
struct ErrorQueueCleaner {
  ~ErrorQueueCleaner() { ERR_clear_error(); }
};

BigNumber ToBigNumber(std::string_view bytes) {
  BigNumber number(BN_bin2bn(Readable(bytes), static_cast<int>(bytes.size()), nullptr));
  Require(number != nullptr, "read a number");
  return number;
}

class NistCurve : public Scheme {
 public:
  NistCurve(int curve_id, HashAlgorithm hash)
      : group_(EC_GROUP_new_by_curve_name(curve_id)), hash_(hash) {
    Require(group_ != nullptr, "load a NIST curve");
  }

  std::optional<KeyPair> Derive(std::string_view entropy) const override {
    const BigNumber scalar = ToBigNumber(entropy);
    if (BN_is_zero(scalar.get()) || BN_cmp(scalar.get(), EC_GROUP_get0_order(group_)) >= 0) {
      return std::nullopt;
    }
    const EcPoint point(EC_POINT_new(group_));
    Require(point && EC_POINT_mul(group_, point.get(), scalar.get(), nullptr, nullptr, nullptr),
            "derive a key");
    return KeyPair{std::string(entropy), Serialize(*point, POINT_CONVERSION_COMPRESSED)};
  }

  std::string Sign(std::string_view secret, std::string_view message) const override {
    const EcKey key = NewKey();
    Require(EC_KEY_set_private_key(key.get(), ToBigNumber(secret).get()), "load a key");
    const std::string digest = Hash(hash_, message);
    const EcSignature made(ECDSA_do_sign(Readable(digest), digest.size(), key.get()));
    Require(made != nullptr, "sign");
    const size_t half = secret.size();
    std::string signature(2 * half, '\0');
    BN_bn2binpad(ECDSA_SIG_get0_r(made.get()), Writable(signature), half);
    BN_bn2binpad(ECDSA_SIG_get0_s(made.get()), Writable(signature) + half, half);
    return signature;
  }

  bool Verify(std::string_view key, std::string_view message,
              std::string_view signature) const override {
    const ErrorQueueCleaner cleaner;
    const EcKey parsed_key = Parse(key);
    const EcSignature parsed(ECDSA_SIG_new());
    if (!parsed_key || !parsed) return false;
    const size_t half = signature.size() / 2;
    ECDSA_SIG_set0(parsed.get(), ToBigNumber(signature.substr(0, half)).release(),
                   ToBigNumber(signature.substr(half)).release());
    const std::string digest = Hash(hash_, message);
    return ECDSA_do_verify(Readable(digest), digest.size(), parsed.get(), parsed_key.get()) == 1;
  }

  std::optional<std::string> Decompress(std::string_view key) const override {
    const ErrorQueueCleaner cleaner;
    const EcKey parsed = Parse(key);
    if (!parsed) return std::nullopt;
    return Serialize(*EC_KEY_get0_public_key(parsed.get()), POINT_CONVERSION_UNCOMPRESSED);
  }

 private:
  EcKey NewKey() const {
    EcKey key(EC_KEY_new());
    Require(key && EC_KEY_set_group(key.get(), group_), "make a key");
    return key;
  }

  // Null unless `point` is on the curve.
  EcKey Parse(std::string_view point) const {
    EcKey key = NewKey();
    if (EC_KEY_oct2key(key.get(), Readable(point), point.size(), nullptr) != 1) return nullptr;
    return key;
  }

  std::string Serialize(const EC_POINT& point, point_conversion_form_t form) const {
    std::string bytes(EC_POINT_point2oct(group_, &point, form, nullptr, 0, nullptr), '\0');
    EC_POINT_point2oct(group_, &point, form, Writable(bytes), bytes.size(), nullptr);
    return bytes;
  }

  const EC_GROUP* const group_;
  const HashAlgorithm hash_;
};

}  // namespace

const Scheme& P256Scheme() {
  static const auto* const kScheme = new NistCurve(NID_X9_62_prime256v1, HashAlgorithm::kSha256);
  return *kScheme;
}

const Scheme& P384Scheme() {
  static const auto* const kScheme = new NistCurve(NID_secp384r1, HashAlgorithm::kSha384);
  return *kScheme;
}

}  // namespace vtr::crypto
