#include "lib/did/webvh_format.h"

#include <algorithm>
#include <utility>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/crypto/multikey.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"

namespace vtr::did {

LogLines::LogLines(std::string_view bytes) : rest_(DecodeText(bytes, converted_)) {}

std::optional<std::string_view> LogLines::Next() {
  rest_ = Trim(rest_);
  if (rest_.empty()) return std::nullopt;
  const std::string_view line = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(line.size());
  return line;
}

Result<json::Value> ParseLogEntry(std::string_view line) {
  // The parser takes memory for every value before it counts them. That is affordable up to the
  // size of an ordinary document, but a line may be as long as the whole log.
  constexpr size_t kAffordable = 8 << 20;
  constexpr json::ParseLimits kLimits;
  if (line.size() > kAffordable &&
      std::cmp_greater(std::ranges::count(line, ','), kLimits.values)) {
    return Fail(Code::kLimitExceeded, "the JSON holds more than {} values", kLimits.values);
  }
  ASSIGN_OR_RETURN(json::Value entry, json::Parse(line, kLimits));
  if (!entry.is_object()) return Fail(Code::kInvalid, "not a JSON object");
  return entry;
}

std::string Multihash(std::string_view bytes) {
  return Base58Encode("\x12\x20" + crypto::Sha256(bytes));
}

Result<json::Value> Substitute(const json::Value& value, std::string_view from,
                               std::string_view to) {
  const std::string text = json::Write(value);
  std::string replaced;
  size_t start = 0;
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, start)) {
    replaced.append(text, start, at - start).append(to);
    start = at + from.size();
  }
  return json::Parse(replaced.append(text, start));
}

std::optional<crypto::PublicKey> DecodeLogKey(std::string_view multikey) {
  Result<crypto::PublicKey> key = crypto::DecodeMultikey(multikey);
  if (!key.ok() || key->curve != crypto::Curve::kEd25519) return std::nullopt;
  return *std::move(key);
}

std::string_view MultikeyIn(std::string_view did_key_url) {
  constexpr std::string_view kPrefix = "did:key:";
  if (!did_key_url.starts_with(kPrefix)) return {};
  const std::string_view rest = did_key_url.substr(kPrefix.size());
  const std::string_view key = rest.substr(0, rest.find('#'));
  return key == rest || key == rest.substr(key.size() + 1) ? key : std::string_view();
}

std::string JcsDigest(const json::Value& document) {
  return crypto::Sha256(json::Canonicalize(document));
}

Status VerifyLogProof(const json::Value& proof, std::string_view document_digest) {
  if (proof["type"].string() != "DataIntegrityProof" ||
      proof["cryptosuite"].string() != "eddsa-jcs-2022" ||
      proof["proofPurpose"].string() != "assertionMethod") {
    return Fail(Code::kBadSignature,
                "the proof is not a DataIntegrityProof by eddsa-jcs-2022 for assertionMethod");
  }
  const auto key = DecodeLogKey(MultikeyIn(proof["verificationMethod"].string()));
  if (!key) return Fail(Code::kBadSignature, "the proof's key is not an Ed25519 did:key");
  const std::string_view value = proof["proofValue"].string();
  const auto signature = value.starts_with('z') ? Base58Decode(value.substr(1)) : std::nullopt;
  json::Value options = proof;
  options.mutable_object().Erase("proofValue");
  if (!signature || !crypto::Verify(*key, JcsDigest(options).append(document_digest), *signature)) {
    return Fail(Code::kBadSignature, "the signature does not verify");
  }
  return {};
}

json::Value MakeLogProof(const json::Value& document, const crypto::PrivateKey& key) {
  json::Value proof = json::Object{
      {"type", "DataIntegrityProof"},
      {"cryptosuite", "eddsa-jcs-2022"},
      {"verificationMethod", fmt::format("did:key:{0}#{0}", EncodeMultikey(key.public_key()))},
      {"proofPurpose", "assertionMethod"}};
  if (const json::Value* time = document.Find("versionTime")) proof.Set("created", *time);
  proof.Set("proofValue", 'z' + Base58Encode(key.Sign(JcsDigest(proof) + JcsDigest(document))));
  return proof;
}

}  // namespace vtr::did
