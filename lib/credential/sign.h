#pragma once

#include <string>
#include <string_view>

#include "lib/base/result.h"
#include "lib/base/time.h"
#include "lib/credential/status_list.h"
#include "lib/credential/suite.h"
#include "lib/crypto/key.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

// Signing, for the sandbox and for tests. The resolver itself signs nothing.
namespace vtr::credential {

struct Signer {
  crypto::PrivateKey key;
  std::string method_id;  // The key's id in the signer's DID document.
};

struct ProofOptions {
  Suite suite = Suite::kEd25519Signature2020;
  absl::Time created;
  std::string purpose = "assertionMethod";
  // Further members of the proof, such as id, challenge or previousProof.
  json::Object extra = {};
  // Escapes literals as URDNA2015 did, and as Verana's agents do. For the 2018 and 2020 suites.
  bool legacy_escaping = false;
};

// `document` with one more proof. Terms that its context does not define stay unsigned. Fails if
// the key's curve does not fit the suite, or if the document is not valid JSON-LD.
Result<json::Value> AddProof(json::Value document, const Signer& signer,
                             const ProofOptions& options, jsonld::ContextLoader& loader);

// A compact JWT. Unless `header` has an `alg`, it gets the one for the key's curve.
std::string SignJwt(json::Value header, const json::Value& payload, const crypto::PrivateKey& key);

// A vc+jwt token as a presentation of data model 2.0 holds it.
json::Value EnvelopeCredential(std::string_view token);

}  // namespace vtr::credential
