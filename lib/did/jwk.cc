#include "lib/did/jwk.h"

#include <algorithm>
#include <optional>

#include "lib/base/encoding.h"
#include "lib/base/text.h"

namespace vtr::did {
namespace {

using crypto::Curve;

std::string_view JwkType(Curve curve) { return curve == Curve::kEd25519 ? "OKP" : "EC"; }

Result<Curve> JwkCurve(const json::Value& jwk) {
  const std::string& type = jwk["kty"].string();
  const std::string& name = jwk["crv"].string();
  if (type.empty()) return Fail(Code::kInvalid, "the JWK has no kty");
  for (const Curve curve : {Curve::kEd25519, Curve::kP256, Curve::kP384, Curve::kSecp256k1}) {
    if (type == JwkType(curve) && name == crypto::CurveName(curve)) return curve;
  }
  return Fail(Code::kUnsupported, "a JWK with kty {} and crv {} is not supported", Quote(type),
              Quote(name));
}

bool IsForSignatures(const json::Value& jwk) {
  const json::Value& use = jwk["use"];
  const json::Value& operations = jwk["key_ops"];
  const auto is_verify = [](const json::Value& name) { return name.string() == "verify"; };
  return (use.is_null() || use.string() == "sig") &&
         (operations.is_null() || std::ranges::any_of(operations.array(), is_verify));
}

}  // namespace

Result<crypto::PublicKey> DecodeJwk(const json::Value& jwk) {
  ASSIGN_OR_RETURN(const Curve curve, JwkCurve(jwk));
  if (jwk.Find("d") != nullptr) return Fail(Code::kInvalid, "the JWK gives away its private key");
  if (!IsForSignatures(jwk)) return Fail(Code::kInvalid, "the JWK is not for signatures");
  const std::optional<std::string> x = Base64UrlDecode(jwk["x"].string());
  if (!x) return Fail(Code::kInvalid, "the JWK's x is not base64url");
  if (curve == Curve::kEd25519) return crypto::MakePublicKey(curve, *x);
  const std::optional<std::string> y = Base64UrlDecode(jwk["y"].string());
  if (!y || y->size() != x->size()) {
    return Fail(Code::kInvalid, "the JWK's y is not base64url of the same length as its x");
  }
  return crypto::MakePublicKey(curve, '\x04' + *x + *y);
}

json::Value EncodeJwk(const crypto::PublicKey& key) {
  json::Object jwk{{"kty", JwkType(key.curve)}, {"crv", crypto::CurveName(key.curve)}};
  if (key.curve == Curve::kEd25519) {
    jwk.Set("x", Base64UrlEncode(key.bytes));
    return jwk;
  }
  const Result<std::string> point = crypto::Coordinates(key);
  if (!point.ok()) return nullptr;
  jwk.Set("x", Base64UrlEncode(point->substr(0, point->size() / 2)));
  jwk.Set("y", Base64UrlEncode(point->substr(point->size() / 2)));
  return jwk;
}

}  // namespace vtr::did
