#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"

// Private to lib/did: the lines, hashes and proofs that a did:webvh 1.0 log is made of.
namespace vtr::did {

inline constexpr std::string_view kWebvhVersion = "did:webvh:1.0";
inline constexpr std::string_view kScidPlaceholder = "{SCID}";

// The lines of a log that are not blank, one at a time. `bytes` must outlive it.
class LogLines {
 public:
  explicit LogLines(std::string_view bytes);
  LogLines(const LogLines&) = delete;
  LogLines& operator=(const LogLines&) = delete;

  std::optional<std::string_view> Next();

 private:
  std::string converted_;
  std::string_view rest_;
};

// One line as a JSON object.
Result<json::Value> ParseLogEntry(std::string_view line);

// The base58 of a SHA-256 multihash: 46 characters, starting "Qm".
std::string Multihash(std::string_view bytes);

// Replaces `from`, which is not empty, wherever it occurs in the JSON text of `value`.
Result<json::Value> Substitute(const json::Value& value, std::string_view from,
                               std::string_view to);

// The key that a multikey holds, if it is Ed25519.
std::optional<crypto::PublicKey> DecodeLogKey(std::string_view multikey);

// The multikey in "did:key:<key>" or "did:key:<key>#<key>"; empty for anything else.
std::string_view MultikeyIn(std::string_view did_key_url);

// What eddsa-jcs-2022 signs of a document that holds no proof: SHA-256 of its canonical form.
std::string JcsDigest(const json::Value& document);

// Checks an eddsa-jcs-2022 assertion against the did:key that it names, whoever that is.
Status VerifyLogProof(const json::Value& proof, std::string_view document_digest);

json::Value MakeLogProof(const json::Value& document, const crypto::PrivateKey& key);

}  // namespace vtr::did
