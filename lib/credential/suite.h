#pragma once

#include <optional>

#include "lib/crypto/key.h"
#include "lib/json/value.h"

namespace vtr::credential {

// The kinds of embedded proof. The ECDSA suites take P-256 and P-384 keys.
enum class Suite {
  kEd25519Signature2018,
  kEd25519Signature2020,
  kEddsaRdfc2022,
  kEddsaJcs2022,
  kEcdsaRdfc2019,
  kEcdsaJcs2019,
};

// The suite that a proof's `type` and `cryptosuite` name; nothing for one that we do not know.
std::optional<Suite> SuiteOf(const json::Value& proof);

// A proof with just the members that name the suite.
json::Value BlankProof(Suite suite);

// Whether the suite signs RDF statements, rather than the JSON itself.
bool SignsRdf(Suite suite);
bool HasRdfSuite(const json::Value& proof);

// Whether the suite dates from URDNA2015, which escapes fewer characters than RDFC-1.0.
bool AllowsLegacyEscaping(Suite suite);

bool FitsCurve(Suite suite, crypto::Curve curve);

}  // namespace vtr::credential
