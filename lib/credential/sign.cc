#include "lib/credential/sign.h"

#include <utility>

#include "lib/base/encoding.h"
#include "lib/credential/jwt.h"
#include "lib/credential/proof.h"
#include "lib/json/write.h"

namespace vtr::credential {
namespace {

json::Value DraftProof(const json::Value& document, const Signer& signer,
                       const ProofOptions& options) {
  json::Value proof = BlankProof(options.suite);
  proof.Set("created", FormatSeconds(options.created));
  proof.Set("verificationMethod", signer.method_id);
  proof.Set("proofPurpose", options.purpose);
  for (const auto& [key, value] : options.extra) proof.Set(key, value);
  if (!SignsRdf(options.suite) && !document["@context"].is_null()) {
    proof.Set("@context", document["@context"]);
  }
  return proof;
}

std::string SignDetachedJws(const std::string& payload, const crypto::PrivateKey& key) {
  const std::string header = Base64UrlEncode(R"({"alg":"EdDSA","b64":false,"crit":["b64"]})");
  return header + ".." + Base64UrlEncode(key.Sign(header + "." + payload));
}

}  // namespace

Result<json::Value> AddProof(json::Value document, const Signer& signer,
                             const ProofOptions& options, jsonld::ContextLoader& loader) {
  const crypto::Curve curve = signer.key.public_key().curve;
  if (!FitsCurve(options.suite, curve)) {
    return Fail(Code::kUnsupported, "the suite takes no {} key", crypto::CurveName(curve));
  }
  const json::Value earlier = DetachProof(document);
  json::Value proof = DraftProof(document, signer, options);
  ASSIGN_OR_RETURN(const std::string hashes,
                   SecuredDocument(document, earlier.elements(), loader)
                       .HashesToSign(proof, {options.suite, curve, options.legacy_escaping}));
  if (options.suite == Suite::kEd25519Signature2018) {
    proof.Set("jws", SignDetachedJws(hashes, signer.key));
  } else {
    proof.Set("proofValue", "z" + Base58Encode(signer.key.Sign(hashes)));
  }

  json::Array proofs(earlier.elements().begin(), earlier.elements().end());
  proofs.push_back(std::move(proof));
  document.Set("proof", proofs.size() == 1 ? std::move(proofs[0]) : json::Value(std::move(proofs)));
  return document;
}

std::string SignJwt(json::Value header, const json::Value& payload, const crypto::PrivateKey& key) {
  if (header.Find("alg") == nullptr) header.Set("alg", AlgorithmFor(key.public_key().curve));
  const std::string message =
      Base64UrlEncode(json::Write(header)) + "." + Base64UrlEncode(json::Write(payload));
  return message + "." + Base64UrlEncode(key.Sign(message));
}

json::Value EnvelopeCredential(std::string_view token) {
  return json::Object{
      {"@context", "https://www.w3.org/ns/credentials/v2"},
      {"type", kCredentialJwt.envelope},
      {"id", fmt::format("data:application/vc+jwt,{}", token)},
  };
}

}  // namespace vtr::credential
