#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/crypto/key.h"
#include "lib/did/document.h"

namespace vtr::credential {

// An embedded proof or a JWT, reduced to what checking it takes.
struct Signature {
  // A JWT has no purpose and need not name its key. Any that is allowed will then do.
  std::optional<std::string> method_id;
  std::optional<std::string> purpose;

  crypto::Curve curve = crypto::Curve::kEd25519;
  std::string bytes;
  // What was signed. There are two candidates when literals can be escaped in two ways.
  std::vector<std::string> messages;

  // Only times that the signature covers.
  OptionalTime created;
  OptionalTime expires;

  // Why no key can make this signature good.
  std::optional<Error> flaw;
};

// The DID that a key id names: `otherwise` if the id is relative or absent.
std::string_view SignerOf(const std::optional<std::string>& method_id, std::string_view otherwise);

bool IsSignedBy(const Signature& signature, const crypto::PublicKey& key);

// Succeeds if one of `signatures` is by a key that `signer` lists for one of `purposes`. The error
// is kKeyNotAuthorized only if that is what is wrong with them all.
Status CheckSignatures(std::span<const Signature> signatures, const did::Document& signer,
                       std::span<const did::Purpose> purposes);

}  // namespace vtr::credential
