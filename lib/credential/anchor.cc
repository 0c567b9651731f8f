#include "lib/credential/anchor.h"

#include "lib/base/encoding.h"
#include "lib/credential/proof.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::credential {
namespace {

std::optional<crypto::HashAlgorithm> HashNamed(std::string_view name) {
  if (name == "sha256") return crypto::HashAlgorithm::kSha256;
  if (name == "sha384") return crypto::HashAlgorithm::kSha384;
  if (name == "sha512") return crypto::HashAlgorithm::kSha512;
  return std::nullopt;
}

}  // namespace

std::vector<std::string> AnchorDigests(const Credential& credential, std::string_view algorithm) {
  const std::optional<crypto::HashAlgorithm> hash = HashNamed(algorithm);
  if (!hash) return {};
  json::Value body = credential.body();
  const std::string whole = Base64Encode(crypto::Hash(*hash, json::Canonicalize(body)));
  std::vector<std::string> digests = {whole};
  if (!DetachProof(body).is_null()) digests.push_back(crypto::Sri(*hash, json::Canonicalize(body)));
  digests.push_back(fmt::format("{}-{}", algorithm, whole));
  return digests;
}

}  // namespace vtr::credential
