#include "lib/crypto/multikey.h"

#include <algorithm>
#include <array>
#include <optional>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::crypto {
namespace {

struct Multicodec {
  Curve curve;
  std::string_view prefix;
};

constexpr std::array<Multicodec, 4> kMulticodecs = {{
    {Curve::kEd25519, "\xed\x01"},
    {Curve::kP256, "\x80\x24"},
    {Curve::kP384, "\x81\x24"},
    {Curve::kSecp256k1, "\xe7\x01"},
}};

}  // namespace

Result<PublicKey> DecodeMultikey(std::string_view text) {
  const std::optional<std::string> bytes =
      text.starts_with('z') ? Base58Decode(text.substr(1)) : std::nullopt;
  if (!bytes || bytes->empty()) {
    return Fail(Code::kInvalid, "the key {} is not \"z\" followed by base58", Quote(text));
  }
  for (const auto& [curve, prefix] : kMulticodecs) {
    if (bytes->starts_with(prefix)) return MakePublicKey(curve, bytes->substr(prefix.size()));
  }
  return Fail(Code::kUnsupported, "the key {} is not Ed25519, P-256, P-384 or secp256k1",
              Quote(text));
}

std::string EncodeMultikey(const PublicKey& key) {
  const auto* codec = std::ranges::find(kMulticodecs, key.curve, &Multicodec::curve);
  return 'z' + Base58Encode(std::string(codec->prefix) + key.bytes);
}

}  // namespace vtr::crypto
