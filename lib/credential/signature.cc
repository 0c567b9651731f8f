#include "lib/credential/signature.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/did/did.h"

namespace vtr::credential {
namespace {

// How many of a document's keys are tried on a signature that names none.
constexpr size_t kMaxKeysTried = 16;

using Keys = std::vector<crypto::PublicKey>;

Result<Keys> CandidateKeys(const Signature& signature, const did::Document& signer,
                           did::Purpose purpose) {
  const bool is_jwt_naming_only_the_did = !signature.purpose && signature.method_id == signer.id();
  if (signature.method_id && !is_jwt_naming_only_the_did) {
    ASSIGN_OR_RETURN(crypto::PublicKey key, signer.KeyFor(*signature.method_id, purpose));
    return Keys{std::move(key)};
  }
  Keys keys = signer.KeysFor(purpose);
  std::erase_if(keys, [&](const auto& key) { return key.curve != signature.curve; });
  if (keys.empty()) {
    return Fail(Code::kKeyNotAuthorized, "{} lists no {} key under {}", signer.id(),
                crypto::CurveName(signature.curve), did::PurposeName(purpose));
  }
  keys.resize(std::min(keys.size(), kMaxKeysTried));
  return keys;
}

Status CheckSignature(const Signature& signature, const did::Document& signer,
                      did::Purpose purpose) {
  if (signature.flaw) return *signature.flaw;
  ASSIGN_OR_RETURN(const Keys keys, CandidateKeys(signature, signer, purpose));
  if (std::ranges::any_of(keys, [&](const auto& key) { return IsSignedBy(signature, key); })) {
    return {};
  }
  return Fail(Code::kBadSignature, "the signature does not verify with {}",
              signature.method_id ? Quote(*signature.method_id) : "any key of " + signer.id());
}

}  // namespace

std::string_view SignerOf(const std::optional<std::string>& method_id, std::string_view otherwise) {
  return method_id && method_id->starts_with("did:") ? did::DidOf(*method_id) : otherwise;
}

bool IsSignedBy(const Signature& signature, const crypto::PublicKey& key) {
  return !signature.flaw && key.curve == signature.curve &&
         std::ranges::any_of(signature.messages, [&](const std::string& message) {
           return crypto::Verify(key, message, signature.bytes);
         });
}

Status CheckSignatures(std::span<const Signature> signatures, const did::Document& signer,
                       std::span<const did::Purpose> purposes) {
  if (signatures.empty()) return Fail(Code::kBadSignature, "there is no proof");
  std::optional<Error> failure;
  for (const Signature& signature : signatures) {
    for (const did::Purpose purpose : purposes) {
      if (signature.purpose && *signature.purpose != did::PurposeName(purpose)) continue;
      const Status status = CheckSignature(signature, signer, purpose);
      if (status.ok()) return {};
      if (!failure || failure->code == Code::kKeyNotAuthorized) failure = status.error();
    }
  }
  if (failure) return *failure;
  return Fail(Code::kKeyNotAuthorized, "a proof for the purpose {} does not count here",
              Quote(signatures.front().purpose.value_or("")));
}

}  // namespace vtr::credential
