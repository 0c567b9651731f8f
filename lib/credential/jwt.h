#pragma once

#include <optional>
#include <string_view>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/credential/signature.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"

// Credentials and presentations as JWTs: vc+jwt, vp+jwt, and the encoding of data model 1.1.
namespace vtr::credential {

// The names by which a credential and a presentation differ as JWTs.
struct JwtKind {
  std::string_view claim;     // Holds the document in data model 1.1; starts the media type in 2.0.
  std::string_view signer;    // The member that `iss` stands for.
  std::string_view envelope;  // The type of an object whose id is the token as a data: URL.
};

inline constexpr JwtKind kCredentialJwt = {"vc", "issuer", "EnvelopedVerifiableCredential"};
inline constexpr JwtKind kPresentationJwt = {"vp", "holder", "EnvelopedVerifiablePresentation"};

// A token that has been read but NOT verified.
struct Jwt {
  // The credential or presentation, with the members that registered claims stand for.
  json::Value document;
  Signature signature;
  OptionalTime not_before;
};

// Fails with kUnsupported for another algorithm (`none` included), media type or critical
// extension, and with kInvalid if the token is malformed or its claims contradict its document.
Result<Jwt> ReadJwt(std::string_view token, const JwtKind& kind);

// The payload, with nothing checked; null if there is none.
json::Value PeekAtPayload(std::string_view token);

// Whether `value` is a string or an envelope, rather than a document in the open.
bool IsWrapped(const json::Value& value, const JwtKind& kind);

// The token in a wrapped value, into which it points. Other media types are kUnsupported.
Result<std::string_view> Unwrap(const json::Value& value, const JwtKind& kind);

bool LooksLikeJwt(std::string_view text);

// Fetched bytes as a JSON value, where a bare token is a string.
Result<json::Value> ParseJsonOrJwt(std::string_view bytes);

// The JOSE `alg` for keys on this curve.
std::string_view AlgorithmFor(crypto::Curve curve);

}  // namespace vtr::credential
