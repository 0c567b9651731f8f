#include "lib/did/resolve.h"

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/crypto/multikey.h"
#include "lib/did/did.h"
#include "lib/did/jwk.h"
#include "lib/did/webvh.h"
#include "lib/json/parse.h"

namespace vtr::did {
namespace {

constexpr size_t kDocumentMebibytes = 8;
constexpr size_t kLogMebibytes = 32;

Status CheckSize(std::string_view what, std::string_view bytes, size_t mebibytes) {
  if (bytes.size() <= mebibytes << 20) return {};
  return Fail(Code::kLimitExceeded, "{} is larger than {} MiB", what, mebibytes);
}

Status CheckPublishedLog(std::string_view did, const Published& published) {
  RETURN_IF_ERROR(DocumentUrl(did));
  RETURN_IF_ERROR(CheckSize("the DID log", published.document, kLogMebibytes));
  return CheckSize("did-witness.json", published.witnesses.value_or(""), kDocumentMebibytes);
}

Result<Document> ResolveWeb(std::string_view did, std::string_view bytes, absl::Time now) {
  RETURN_IF_ERROR(DocumentUrl(did));
  RETURN_IF_ERROR(CheckSize("the DID document", bytes, kDocumentMebibytes));
  const Result<json::Value> parsed = json::Parse(bytes);
  if (parsed.ok()) return Document::Read(did, *parsed, now);
  return Fail(parsed.error().code, "the DID document: {}", parsed.error().message);
}

// The document of a DID that is itself a key, which serves every purpose.
Result<Document> SingleKeyDocument(std::string_view did, std::string_view fragment,
                                   const crypto::PublicKey& key) {
  const json::Value id = fmt::format("#{}", fragment);
  const json::Value method = json::Object{
      {"id", id}, {"type", "Multikey"}, {"publicKeyMultibase", crypto::EncodeMultikey(key)}};
  json::Value document = json::Object{{"id", did}, {"verificationMethod", method}};
  for (const Purpose purpose : {Purpose::kAssertion, Purpose::kAuthentication,
                                Purpose::kCapabilityInvocation, Purpose::kCapabilityDelegation}) {
    document.Set(PurposeName(purpose), id);
  }
  return Document::Read(did, document, absl::InfinitePast());
}

std::string_view MethodSpecificId(std::string_view did) { return did.substr(did.find(':', 4) + 1); }

Result<Document> ResolveKey(std::string_view did) {
  const std::string_view multikey = MethodSpecificId(did);
  ASSIGN_OR_RETURN(const crypto::PublicKey key, crypto::DecodeMultikey(multikey));
  return SingleKeyDocument(did, multikey, key);
}

Result<Document> ResolveJwk(std::string_view did) {
  const Result<json::Value> jwk = json::Parse(Base64UrlDecode(MethodSpecificId(did)).value_or(""));
  if (!jwk.ok()) return Fail(Code::kInvalid, "{} does not hold JSON in base64url", Quote(did));
  ASSIGN_OR_RETURN(const crypto::PublicKey key, DecodeJwk(*jwk));
  return SingleKeyDocument(did, "0", key);
}

Outline OutlineOf(const Document& document, bool needs_witnesses) {
  return {document.LinkedPresentations(), document.also_known_as(), needs_witnesses,
          document.services()};
}

}  // namespace

Result<Document> Resolve(std::string_view did, const Published& published, const Options& options) {
  if (!IsDid(did)) return Fail(Code::kInvalid, "{} is not a DID", Quote(did));
  switch (MethodOf(did)) {
    case Method::kWeb:
      return ResolveWeb(did, published.document, options.now);
    case Method::kWebvh:
      RETURN_IF_ERROR(CheckPublishedLog(did, published));
      return ResolveWebvh(did, published, options);
    case Method::kKey:
      return ResolveKey(did);
    case Method::kJwk:
      return ResolveJwk(did);
    case Method::kOther:
      break;
  }
  return Fail(Code::kUnsupported, "{} is not a did:web, did:webvh, did:key or did:jwk", Quote(did));
}

Result<Outline> Skim(std::string_view did, std::string_view bytes) {
  const Published published{.document = bytes};
  if (MethodOf(did) != Method::kWebvh) {
    ASSIGN_OR_RETURN(const Document document, Resolve(did, published, {absl::InfinitePast()}));
    return OutlineOf(document, false);
  }
  RETURN_IF_ERROR(CheckPublishedLog(did, published));
  ASSIGN_OR_RETURN(const Document document, SkimWebvh(did, bytes));
  return OutlineOf(document, NeedsWitnesses(bytes));
}

}  // namespace vtr::did
