#include "lib/did/verification_method.h"

#include <algorithm>
#include <array>
#include <optional>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/base/time.h"
#include "lib/crypto/multikey.h"
#include "lib/did/jwk.h"

namespace vtr::did {
namespace {

using crypto::Curve;
using crypto::PublicKey;

struct MethodType {
  std::string_view name;
  std::optional<Curve> curve;  // Unset when the key names its own.
};

constexpr auto kMethodTypes = std::to_array<MethodType>({
    {"Multikey", std::nullopt},
    {"JsonWebKey", std::nullopt},
    {"JsonWebKey2020", std::nullopt},
    {"Ed25519VerificationKey2018", Curve::kEd25519},
    {"Ed25519VerificationKey2020", Curve::kEd25519},
    {"EcdsaSecp256k1VerificationKey2019", Curve::kSecp256k1},
    {"EcdsaSecp256r1VerificationKey2019", Curve::kP256},
    {"EcdsaSecp384r1VerificationKey2019", Curve::kP384},
    {"P256Key2021", Curve::kP256},
    {"P384Key2021", Curve::kP384},
});

constexpr std::array<std::string_view, 4> kKeyMembers = {"publicKeyMultibase", "publicKeyJwk",
                                                         "publicKeyBase58", "publicKeyHex"};

Result<PublicKey> RawKey(const MethodType& type, const std::optional<std::string>& bytes) {
  if (!type.curve) return Fail(Code::kInvalid, "a {} cannot hold bare key bytes", type.name);
  if (!bytes) return Fail(Code::kInvalid, "the key is badly encoded");
  return crypto::MakePublicKey(*type.curve, *bytes);
}

Result<PublicKey> DecodeKeyMember(const MethodType& type, std::string_view member,
                                  const json::Value& value) {
  const std::string& text = value.string();
  if (member == "publicKeyJwk") return DecodeJwk(value);
  if (member == "publicKeyBase58") return RawKey(type, Base58Decode(text));
  if (member == "publicKeyHex") return RawKey(type, HexDecode(text));
  Result<PublicKey> key = crypto::DecodeMultikey(text);
  if (key.ok() || !type.curve || !text.starts_with('z')) return key;
  // Early writers of the typed methods left the multicodec prefix out.
  return RawKey(type, Base58Decode(text.substr(1)));
}

}  // namespace

Result<PublicKey> KeyOfMethod(const json::Value& method) {
  const std::string& type_name = method["type"].string();
  const auto* type = std::ranges::find(kMethodTypes, type_name, &MethodType::name);
  if (type == kMethodTypes.end()) {
    return Fail(Code::kUnsupported, "the key type {} is not supported", Quote(type_name));
  }
  std::optional<PublicKey> found;
  for (const std::string_view member : kKeyMembers) {
    if (method[member].is_null()) continue;
    ASSIGN_OR_RETURN(PublicKey key, DecodeKeyMember(*type, member, method[member]));
    if (found && *found != key) return Fail(Code::kInvalid, "it holds two different keys");
    found = std::move(key);
  }
  if (!found) return Fail(Code::kInvalid, "it holds no public key");
  if (type->curve && type->curve != found->curve) {
    return Fail(Code::kInvalid, "a {} cannot hold a key on {}", type->name,
                crypto::CurveName(found->curve));
  }
  return *std::move(found);
}

absl::Time EndOfMethod(const json::Value& method) {
  absl::Time end = absl::InfiniteFuture();
  for (const std::string_view member : {"expires", "revoked"}) {
    const json::Value& date = method[member];
    if (date.is_null() || date == false) continue;
    end = std::min(end, ParseTime(date.string()).value_or(absl::InfinitePast()));
  }
  return end;
}

}  // namespace vtr::did
