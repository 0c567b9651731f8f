#include "lib/credential/jwt.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/members.h"
#include "lib/json/parse.h"

namespace vtr::credential {
namespace {

struct Algorithm {
  std::string_view name;
  crypto::Curve curve;
};

constexpr std::array<Algorithm, 4> kAlgorithms = {{
    {"EdDSA", crypto::Curve::kEd25519},
    {"ES256", crypto::Curve::kP256},
    {"ES384", crypto::Curve::kP384},
    {"ES256K", crypto::Curve::kSecp256k1},
}};

constexpr double kEndOfYear9999 = 253'402'300'799;

Result<json::Value> DecodeJwtPart(std::string_view part, std::string_view name) {
  const auto text = Base64UrlDecode(part);
  if (!text) return Fail(Code::kInvalid, "the JWT's {} is not base64url", name);
  ASSIGN_OR_RETURN(json::Value value, json::Parse(*text));
  if (!value.is_object()) return Fail(Code::kInvalid, "the JWT's {} is not an object", name);
  return value;
}

// In lower case, and without the "application/" that JOSE lets one omit.
std::string ShortMediaType(std::string_view media_type) {
  constexpr std::string_view kPrefix = "application/";
  const std::string lower = LowerAscii(media_type);
  return lower.starts_with(kPrefix) ? lower.substr(kPrefix.size()) : lower;
}

bool IsPlainJwt(std::string_view media_type) { return media_type.empty() || media_type == "jwt"; }

Status CheckMediaType(const std::string& media_type, const JwtKind& kind) {
  const std::string claim(kind.claim);
  // The second is the name in the drafts of the standard.
  if (IsPlainJwt(media_type) || media_type == claim + "+jwt" || media_type == claim + "+ld+jwt") {
    return {};
  }
  return Fail(Code::kUnsupported, "the media type is {}, not {}+jwt", Quote(media_type), claim);
}

Result<Signature> ReadJoseHeader(const json::Value& header) {
  const std::string_view name = header["alg"].string();
  const auto algorithm = std::ranges::find(kAlgorithms, name, &Algorithm::name);
  if (algorithm == kAlgorithms.end()) {
    return Fail(Code::kUnsupported, "the JWT algorithm {} is not supported", Quote(name));
  }
  if (header.Find("crit") != nullptr || header.Find("b64") != nullptr) {
    return Fail(Code::kUnsupported, "the JWT needs an extension that is not supported");
  }
  Signature signature;
  signature.curve = algorithm->curve;
  // A kid that is no URL, such as a thumbprint, names nothing in a DID document.
  const std::string& kid = header["kid"].string();
  if (kid.find('#') != std::string::npos || kid.find("://") != std::string::npos ||
      kid.starts_with("did:")) {
    signature.method_id = kid;
  }
  return signature;
}

Result<OptionalTime> ReadNumericDate(const json::Value& payload, std::string_view name) {
  const json::Value* seconds = payload.Find(name);
  if (seconds == nullptr) return OptionalTime();
  if (!seconds->is_number() || seconds->number() < 0 || seconds->number() > kEndOfYear9999) {
    return Fail(Code::kInvalid, "the JWT's {} is not a time in seconds", name);
  }
  return OptionalTime(absl::UnixEpoch() + absl::Seconds(seconds->number()));
}

// Sets `member` from a registered claim, or checks that the two agree.
Status MapClaim(const json::Value& payload, std::string_view claim, json::Value& target,
                std::string_view member) {
  const json::Value& value = payload[claim];
  if (value.is_null()) return {};
  if (!value.is_string()) return Fail(Code::kInvalid, "the JWT's {} is not a string", claim);
  const json::Value& present = target[member];
  if (present.is_null()) {
    target.Set(member, value);
  } else if (present.is_object() && present["id"].is_null()) {
    target.mutable_object().Find(member)->Set("id", value);
  } else if (TextOf(present) != value.string()) {
    return Fail(Code::kInvalid, "the JWT's {} contradicts the {} inside it", claim, member);
  }
  return {};
}

Status MapSubject(const json::Value& payload, json::Value& credential) {
  json::Value* subject = credential.mutable_object().Find("credentialSubject");
  if (subject == nullptr) return {};
  if (subject->array().size() == 1) subject = &subject->mutable_array().front();
  if (subject->is_object()) return MapClaim(payload, "sub", *subject, "id");
  return MapClaim(payload, "sub", credential, "credentialSubject");
}

// Data model 1.1 moves a credential's dates out into nbf and exp.
void MapDates(Jwt& jwt) {
  json::Value& credential = jwt.document;
  if (jwt.not_before && credential["issuanceDate"].is_null()) {
    credential.Set("issuanceDate", vtr::FormatTime(*jwt.not_before));
  }
  if (jwt.signature.expires && credential["expirationDate"].is_null()) {
    credential.Set("expirationDate", vtr::FormatTime(*jwt.signature.expires));
  }
}

Status ReadPayload(json::Value payload, bool may_be_nested, const JwtKind& kind, Jwt& jwt) {
  ASSIGN_OR_RETURN(jwt.not_before, ReadNumericDate(payload, "nbf"));
  ASSIGN_OR_RETURN(jwt.signature.expires, ReadNumericDate(payload, "exp"));
  if (const auto issued = ReadNumericDate(payload, "iat"); issued.ok()) {
    jwt.signature.created = *issued;
  }
  const json::Value registered =
      json::Object{{"iss", payload["iss"]}, {"sub", payload["sub"]}, {"jti", payload["jti"]}};

  const bool is_nested = may_be_nested && payload[kind.claim].is_object();
  if (!is_nested && (payload.Find("vc") != nullptr || payload.Find("vp") != nullptr)) {
    return Fail(Code::kInvalid, "a {}+jwt must not have a vc or vp claim", kind.claim);
  }
  jwt.document = std::move(is_nested ? *payload.mutable_object().Find(kind.claim) : payload);

  RETURN_IF_ERROR(MapClaim(registered, "iss", jwt.document, kind.signer));
  RETURN_IF_ERROR(MapClaim(registered, "jti", jwt.document, "id"));
  if (kind.claim != kCredentialJwt.claim) return {};
  if (is_nested) MapDates(jwt);
  return MapSubject(registered, jwt.document);
}

}  // namespace

Result<Jwt> ReadJwt(std::string_view token, const JwtKind& kind) {
  if (!LooksLikeJwt(token)) return Fail(Code::kUnsupported, "{} is not a JWT", Quote(token));
  const std::vector<std::string_view> parts = Split(token, '.');
  ASSIGN_OR_RETURN(const json::Value header, DecodeJwtPart(parts[0], "header"));
  const std::string media_type = ShortMediaType(header["typ"].string());
  RETURN_IF_ERROR(CheckMediaType(media_type, kind));

  Jwt jwt;
  ASSIGN_OR_RETURN(jwt.signature, ReadJoseHeader(header));
  jwt.signature.messages.emplace_back(token.substr(0, token.rfind('.')));
  jwt.signature.bytes = Base64UrlDecode(parts[2]).value_or("");
  ASSIGN_OR_RETURN(json::Value payload, DecodeJwtPart(parts[1], "payload"));
  RETURN_IF_ERROR(ReadPayload(std::move(payload), IsPlainJwt(media_type), kind, jwt));
  return jwt;
}

json::Value PeekAtPayload(std::string_view token) {
  if (!LooksLikeJwt(token)) return nullptr;
  Result<json::Value> payload = DecodeJwtPart(Split(token, '.')[1], "payload");
  return payload.ok() ? *std::move(payload) : json::Value();
}

bool IsWrapped(const json::Value& value, const JwtKind& kind) {
  return value.is_string() || Includes(value["type"], kind.envelope);
}

Result<std::string_view> Unwrap(const json::Value& value, const JwtKind& kind) {
  if (value.is_string()) return std::string_view(value.string());
  constexpr std::string_view kScheme = "data:";
  const std::string_view url = value["id"].string();
  const size_t comma = url.find(',');
  if (!url.starts_with(kScheme) || comma == std::string_view::npos) {
    return Fail(Code::kInvalid, "the id of an {} must be a data: URL", kind.envelope);
  }
  const std::string_view media_type = url.substr(kScheme.size(), comma - kScheme.size());
  RETURN_IF_ERROR(CheckMediaType(ShortMediaType(media_type), kind));
  return url.substr(comma + 1);
}

bool LooksLikeJwt(std::string_view text) {
  const auto is_allowed = [](char c) {
    return IsAlpha(c) || IsDigit(c) || c == '-' || c == '_' || c == '=' || c == '.';
  };
  return std::ranges::all_of(text, is_allowed) && std::ranges::count(text, '.') == 2;
}

Result<json::Value> ParseJsonOrJwt(std::string_view bytes) {
  std::string storage;
  const std::string_view text = Trim(DecodeText(bytes, storage));
  if (LooksLikeJwt(text)) return json::Value(text);
  return json::Parse(text);
}

std::string_view AlgorithmFor(crypto::Curve curve) {
  return std::ranges::find(kAlgorithms, curve, &Algorithm::curve)->name;
}

}  // namespace vtr::credential
