#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/credential/credential.h"
#include "lib/credential/sign.h"

namespace vtr::fuzz {

inline constexpr std::string_view kDataModel1 = "https://www.w3.org/2018/credentials/v1";
inline constexpr std::string_view kDataModel2 = "https://www.w3.org/ns/credentials/v2";

// Unsigned credentials of the Issuer. The list holds its own status.
json::Value DraftCredential(std::string_view data_model);
json::Value DraftStatusList();

// did:web:issuer.example, which has signed and presented a credential in each format.
class Issuer {
 public:
  Issuer();

  const did::Document& document() const { return document_; }
  // A document of the same DID that lists no key.
  const did::Document& keyless() const { return keyless_; }
  jsonld::ContextLoader& contexts() { return contexts_; }

  const std::vector<credential::Credential>& issued() const { return issued_; }
  // The texts of those credentials, and of presentations of them.
  const std::vector<std::string>& published() const { return published_; }

  // What these two sign is not added to the above.
  Result<json::Value> Sign(json::Value draft, credential::Suite suite);
  std::string Token(json::Value header, const json::Value& payload) const;

 private:
  // Returns `secured`.
  json::Value Issue(json::Value secured);

  const credential::Signer ed25519_;
  const credential::Signer p256_;
  const did::Document document_;
  const did::Document keyless_;
  jsonld::BuiltInContexts contexts_;
  std::vector<credential::Credential> issued_;
  std::vector<std::string> published_;
};

}  // namespace vtr::fuzz
