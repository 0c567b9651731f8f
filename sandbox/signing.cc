#include "sandbox/signing.h"

#include <stdexcept>
#include <utility>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/sign.h"
#include "lib/json/write.h"

namespace vtr::sandbox {
namespace {

credential::Suite EmbeddedSuite(Suite suite) {
  switch (suite) {
    case Suite::kEd25519Signature2018:
      return credential::Suite::kEd25519Signature2018;
    case Suite::kEddsaRdfc:
      return credential::Suite::kEddsaRdfc2022;
    case Suite::kEddsaJcs:
      return credential::Suite::kEddsaJcs2022;
    case Suite::kEcdsaRdfc:
      return credential::Suite::kEcdsaRdfc2019;
    case Suite::kEcdsaJcs:
      return credential::Suite::kEcdsaJcs2019;
    default:
      return credential::Suite::kEd25519Signature2020;
  }
}

// Data model 1.1 wraps the document, and repeats some of its members as registered claims.
json::Value WrapInClaims(const json::Value& document, bool is_presentation) {
  json::Value payload;
  const auto copy_text = [&](const char* claim, const json::Value& member) {
    if (member.is_string()) payload.Set(claim, member);
  };
  const auto copy_date = [&](const char* claim, const json::Value& member) {
    if (const auto date = ParseTime(member.string()))
      payload.Set(claim, absl::ToUnixSeconds(*date));
  };
  copy_text("iss", document[is_presentation ? "holder" : "issuer"]);
  copy_text("jti", document["id"]);
  copy_text("sub", document["credentialSubject"]["id"]);
  copy_date("nbf", document["issuanceDate"]);
  copy_date("exp", document["expirationDate"]);
  payload.Set(is_presentation ? "vp" : "vc", document);
  return payload;
}

std::string SecureAsJwt(json::Value document, const Seal& seal, const Edit& tamper) {
  const bool is_presentation = document.Find("verifiableCredential") != nullptr;
  const auto payload = [&] {
    return seal.suite == Suite::kJwt ? WrapInClaims(document, is_presentation) : document;
  };
  const char* jose_type = is_presentation ? "vp+jwt" : "vc+jwt";
  const json::Object header = {{"typ", seal.suite == Suite::kJwt ? "JWT" : jose_type},
                               {"kid", seal.method_id}};
  std::string token = credential::SignJwt(header, payload(), seal.key);
  if (!tamper) return token;
  tamper(document);
  const std::vector<std::string_view> parts = Split(token, '.');
  return fmt::format("{}.{}.{}", parts[0], Base64UrlEncode(json::Write(payload())), parts[2]);
}

}  // namespace

DataModel UsualModel(Suite suite) {
  const bool is_older = suite == Suite::kEd25519Signature2018 ||
                        suite == Suite::kEd25519Signature2020 || suite == Suite::kJwt;
  return is_older ? DataModel::kV1 : DataModel::kV2;
}

crypto::Curve UsualCurve(Suite suite) {
  const bool is_ecdsa = suite == Suite::kEcdsaRdfc || suite == Suite::kEcdsaJcs;
  return is_ecdsa ? crypto::Curve::kP256 : crypto::Curve::kEd25519;
}

json::Value ContextOf(DataModel model) {
  return json::Array{model == DataModel::kV2 ? "https://www.w3.org/ns/credentials/v2"
                                             : "https://www.w3.org/2018/credentials/v1",
                     model == DataModel::kV1Legacy
                         ? "https://www.w3.org/2018/credentials/examples/v1"
                         : "https://www.w3.org/ns/credentials/examples/v2"};
}

json::Value Secure(json::Value document, const Seal& seal, const Web& web, const Edit& tamper) {
  if (seal.suite == Suite::kJose || seal.suite == Suite::kJwt) {
    return SecureAsJwt(std::move(document), seal, tamper);
  }
  WebContexts contexts(web);
  Result<json::Value> secured = credential::AddProof(
      std::move(document), {seal.key, seal.method_id},
      {.suite = EmbeddedSuite(seal.suite), .created = seal.created, .purpose = seal.purpose},
      contexts);
  if (!secured.ok()) throw std::invalid_argument("cannot sign: " + secured.error().message);
  if (tamper) tamper(*secured);
  return *std::move(secured);
}

json::Value Embeddable(json::Value secured, Suite suite) {
  if (suite == Suite::kJose) return credential::EnvelopeCredential(secured.string());
  return secured;
}

std::string PageOf(const json::Value& secured) {
  if (secured.is_string()) return secured.string();
  if (secured["type"].string() != "EnvelopedVerifiableCredential") return json::Write(secured);
  const std::string& data_url = secured["id"].string();
  return data_url.substr(data_url.find(',') + 1);
}

Result<std::shared_ptr<const jsonld::RemoteContext>> WebContexts::Load(const std::string& url) {
  const std::optional<std::string> page = web_.Find(url);
  if (!page) return Fail(Code::kNotFound, "the sandbox has no context at {}", Quote(url));
  return jsonld::ParseRemoteContext(*page);
}

}  // namespace vtr::sandbox
