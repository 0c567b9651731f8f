#pragma once

#include <map>
#include <string>

#include "lib/base/result.h"
#include "lib/crypto/digest.h"
#include "lib/jsonld/rdf.h"

namespace vtr::jsonld {

struct CanonicalizeOptions {
  // What blank nodes are told apart with.
  crypto::HashAlgorithm hash = crypto::HashAlgorithm::kSha256;
  // Write as URDNA2015 signers do: escape only backslash, quote, LF and CR in literals and nothing
  // in IRIs, and sort lines by UTF-16 code unit.
  bool legacy_escaping = false;
};

// The dataset as canonical N-Quads (RDFC-1.0); empty for an empty dataset. Blank nodes that take
// too much work to tell apart are kLimitExceeded. Safe from any thread.
Result<std::string> Canonicalize(const Dataset& dataset, const CanonicalizeOptions& options = {});

// The label that Canonicalize gives each blank node, by its label in `dataset`.
Result<std::map<std::string, std::string>> CanonicalLabels(const Dataset& dataset,
                                                           const CanonicalizeOptions& options = {});

// If false, `legacy_escaping` makes no difference to the canonical form of this dataset.
bool DependsOnEscaping(const Dataset& dataset);

}  // namespace vtr::jsonld
