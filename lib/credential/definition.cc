#include "lib/credential/definition.h"

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/credential/proof.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::credential {
namespace {

Status CheckResourceProof(const json::Value& unsecured, const json::Value& proof,
                          const did::Document& issuer, jsonld::ContextLoader& loader) {
  if (SuiteOf(proof) != Suite::kEddsaJcs2022) {
    return Fail(Code::kBadSignature, "it has no eddsa-jcs-2022 proof");
  }
  ASSIGN_OR_RETURN(const Signature signature,
                   SecuredDocument(unsecured, {&proof, 1}, loader).ReadProof(proof));
  if (signature.expires) return Fail(Code::kUnsupported, "its proof expires");
  const did::Purpose assertion = did::Purpose::kAssertion;
  const auto first = issuer.FirstKey(signature.method_id.value_or(""));
  if (first.ok() && signature.purpose == did::PurposeName(assertion) &&
      IsSignedBy(signature, *first)) {
    return {};
  }
  return CheckSignatures({&signature, 1}, issuer, {&assertion, 1});
}

}  // namespace

std::string ResourceIdOf(const std::string& did, const json::Value& content) {
  constexpr std::string_view kSha256Multihash = "\x12\x20";
  const std::string digest = crypto::Sha256(json::Canonicalize(content));
  return fmt::format("{}/resources/z{}", did, Base58Encode(std::string(kSha256Multihash) + digest));
}

Result<Definition> VerifyDefinition(json::Value resource, const did::Document& issuer,
                                    jsonld::ContextLoader& loader) {
  const json::Value proof = DetachProof(resource);
  const json::Value& metadata = resource["metadata"];
  if (metadata["resourceType"].string() != "anonCredsCredDef") {
    return Fail(Code::kInvalid, "its resourceType is not anonCredsCredDef");
  }
  const std::string& named = resource["content"]["issuerId"].string();
  if (named != issuer.id()) return Fail(Code::kInvalid, "its issuerId is {}", Quote(named));
  if (resource["id"].string() != ResourceIdOf(issuer.id(), resource["content"])) {
    return Fail(Code::kInvalid, "its id is not the digest of its content");
  }
  RETURN_IF_ERROR(CheckResourceProof(
      resource, proof.elements().empty() ? proof : proof.elements()[0], issuer, loader));
  return Definition{resource["id"].string(), metadata["relatedJsonSchemaCredentialId"].string()};
}

}  // namespace vtr::credential
