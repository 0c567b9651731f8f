#include "lib/crypto/digest.h"

#include <openssl/evp.h>
#include <sodium/randombytes.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/crypto/backend.h"

namespace vtr::crypto {
namespace {

// In the order of HashAlgorithm. OpenSSL and SRI use the same names.
constexpr std::array<const char*, 3> kHashNames = {"sha256", "sha384", "sha512"};

// Looking an algorithm up by name costs more than hashing a short input, so it is done once.
const EVP_MD* Implementation(HashAlgorithm algorithm) {
  static const std::array<const EVP_MD*, 3> kFetched = {
      EVP_MD_fetch(nullptr, kHashNames[0], nullptr), EVP_MD_fetch(nullptr, kHashNames[1], nullptr),
      EVP_MD_fetch(nullptr, kHashNames[2], nullptr)};
  return kFetched[static_cast<size_t>(algorithm)];
}

struct SriValue {
  HashAlgorithm algorithm;
  std::string_view base64;
};

// One "algorithm-base64?options"; nothing if the algorithm is unknown.
std::optional<SriValue> ParseSriValue(std::string_view text) {
  const size_t dash = text.find('-');
  if (dash == std::string_view::npos) return std::nullopt;
  const auto* name = std::ranges::find(kHashNames, LowerAscii(text.substr(0, dash)));
  if (name == kHashNames.end()) return std::nullopt;
  text.remove_prefix(dash + 1);
  return SriValue{static_cast<HashAlgorithm>(name - kHashNames.begin()),
                  text.substr(0, text.find('?'))};
}

std::vector<SriValue> ParseSri(std::string_view sri) {
  std::vector<SriValue> values;
  for (size_t start = 0; start < sri.size();) {
    const size_t end = std::min(sri.find_first_of(" \t\n\f\r", start), sri.size());
    if (const auto value = ParseSriValue(sri.substr(start, end - start))) values.push_back(*value);
    start = end + 1;
  }
  return values;
}

}  // namespace

std::string Hash(HashAlgorithm algorithm, std::string_view bytes) {
  thread_local const Owned<EVP_MD_CTX, EVP_MD_CTX_free> context(EVP_MD_CTX_new());
  const EVP_MD* implementation = Implementation(algorithm);
  Require(context && EVP_DigestInit_ex2(context.get(), implementation, nullptr) == 1, "hash");
  std::string digest(EVP_MD_get_size(implementation), '\0');
  Require(EVP_DigestUpdate(context.get(), bytes.data(), bytes.size()) == 1 &&
              EVP_DigestFinal_ex(context.get(), Writable(digest), nullptr) == 1,
          "hash");
  return digest;
}

std::string Sha256(std::string_view bytes) { return Hash(HashAlgorithm::kSha256, bytes); }

std::string Sha384(std::string_view bytes) { return Hash(HashAlgorithm::kSha384, bytes); }

std::string Sri(HashAlgorithm algorithm, std::string_view bytes) {
  return std::string(kHashNames[static_cast<size_t>(algorithm)]) + '-' +
         Base64Encode(Hash(algorithm, bytes));
}

bool MatchesSri(std::string_view sri, std::string_view bytes) {
  const std::vector<SriValue> values = ParseSri(sri);
  if (values.empty()) return false;
  const HashAlgorithm strongest = std::ranges::max(values, {}, &SriValue::algorithm).algorithm;
  const std::string digest = Hash(strongest, bytes);
  return std::ranges::any_of(values, [&](const SriValue& value) {
    return value.algorithm == strongest &&
           (Base64Decode(value.base64) == digest || Base64UrlDecode(value.base64) == digest);
  });
}

int64_t Fingerprint(std::string_view bytes) {
  uint64_t fingerprint = 0;
  for (const unsigned char byte : Sha256(bytes).substr(0, 8)) fingerprint = fingerprint << 8 | byte;
  return static_cast<int64_t>(fingerprint);
}

std::string RandomBytes(size_t count) {
  StartSodium();
  std::string bytes(count, '\0');
  randombytes_buf(bytes.data(), count);
  return bytes;
}

}  // namespace vtr::crypto
