#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/base/result.h"
#include "lib/credential/signature.h"
#include "lib/credential/statements.h"
#include "lib/credential/suite.h"
#include "lib/crypto/digest.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

// Embedded proofs: what exactly each suite signs.
namespace vtr::credential {

inline constexpr size_t kMaxProofsPerDocument = 8;

// Takes the `proof` member out of `document` and returns it; null if there is none.
json::Value DetachProof(json::Value& document);

// Fails with kLimitExceeded for too many proofs, and kUnsupported if there are some but none is of
// a suite that we know.
Status CheckProofSuites(std::span<const json::Value> proofs);

// How a proof turns a document into the bytes that it signs.
struct Recipe {
  Suite suite;
  crypto::Curve curve;
  bool legacy_escaping = false;
};

// A document and its set or chain of proofs. Work that several proofs share is done once. All
// three arguments must outlive it. For one thread.
class SecuredDocument {
 public:
  // `unsecured` is the document without its `proof` member.
  SecuredDocument(const json::Value& unsecured, std::span<const json::Value> proofs,
                  jsonld::ContextLoader& loader)
      : unsecured_(unsecured), proofs_(proofs), loader_(loader) {}

  // The statements of the document without its proofs. Never null.
  Result<const Statements*> GetStatements();

  // The hash of their canonical form. Having none is kBadSignature.
  Result<std::string> HashStatements(crypto::HashAlgorithm hash, bool legacy_escaping = false);

  // `proof` must be of a known suite. One that is malformed, or cannot be checked because the
  // document is, gives a signature with a flaw. Only limits and the loader's errors are failures.
  Result<Signature> ReadProof(const json::Value& proof);

  // The hash of `options`, which is a proof without its signature, and then that of the document.
  Result<std::string> HashesToSign(const json::Value& options, const Recipe& recipe);

 private:
  Status ReadJcsProof(const json::Value& options, const Recipe& recipe, Signature& signature);
  Status ReadRdfProof(const json::Value& options, Recipe recipe, Signature& signature);

  Result<std::string> HashesOfJson(const json::Value& options, const Recipe& recipe) const;
  Result<std::string> HashesOfRdf(const jsonld::Dataset& options,
                                  const std::optional<jsonld::Dataset>& chained,
                                  const Recipe& recipe);

  Result<jsonld::Dataset> OptionsToRdf(json::Value options) const;
  Result<json::Value> WithPreviousProofs(const json::Value& options) const;
  Result<std::optional<jsonld::Dataset>> ChainedStatements(const json::Value& options);

  const json::Value& unsecured_;
  std::span<const json::Value> proofs_;
  jsonld::ContextLoader& loader_;
  std::optional<Result<Statements>> statements_;
  std::map<std::pair<crypto::HashAlgorithm, bool>, Result<std::string>> hashes_;
};

}  // namespace vtr::credential
