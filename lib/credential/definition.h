#pragma once

#include <string>

#include "lib/base/result.h"
#include "lib/did/document.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

// AnonCreds credential definitions, as the attested resources of the did:webvh AnonCreds method.
namespace vtr::credential {

struct Definition {
  std::string id;
  // Its relatedJsonSchemaCredentialId; empty for none.
  std::string vtjsc_id;

  bool operator==(const Definition&) const = default;
};

// The id that a resource of `did` with this content must have.
std::string ResourceIdOf(const std::string& did, const json::Value& content);

// Checks that `issuer` published this definition as its own, under the digest of its content. The
// proof must be eddsa-jcs-2022, by an assertion key or by the first key, which is what Verana's
// agents use.
Result<Definition> VerifyDefinition(json::Value resource, const did::Document& issuer,
                                    jsonld::ContextLoader& loader);

}  // namespace vtr::credential
