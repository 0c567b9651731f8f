#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/credential/statements.h"
#include "lib/json/value.h"

// Which of a credential's claims an RDF proof really covers. A claim is signed only if
//  - its name means what it says: built-in contexts define it, or it is its IRI's last segment;
//  - its value made a statement about the node that its path leads to;
//  - that statement holds the very value shown, and no other value of the claim is hidden.
namespace vtr::credential {

struct ClaimCoverage {
  // Dotted paths to the unsigned values, each once. The elements of an array share its path.
  std::vector<std::string> unsigned_paths;
  // The claims less those values. Nothing when that is all of them, which spares a copy.
  std::optional<json::Value> signed_claims;
};

// `claims` is the part of the document that shows the subject of the credential `root`. Fails with
// kLimitExceeded if the unsigned paths are too many or too long to list.
Result<ClaimCoverage> AuditClaims(const json::Value& claims, const Statements& statements,
                                  const jsonld::Term& root);

// The value that `credential` gives as its subject under some other name; null if there is none.
const json::Value* FindRenamedSubject(const json::Value& credential, const Statements& statements);

}  // namespace vtr::credential
