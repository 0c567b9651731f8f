#pragma once

#include <optional>

#include "lib/base/result.h"
#include "lib/credential/members.h"
#include "lib/credential/statements.h"
#include "lib/json/value.h"

namespace vtr::credential {

struct SignedMembers {
  Members members;
  // A kBadSignature error if the JSON shows a deciding value that no statement backs, or if the
  // statements conflict. `members` is then only fit to word a report.
  std::optional<Error> flaw;
};

// Reads the deciding members from the statements about `root`, wherever `credential` puts them.
Result<SignedMembers> ReadSignedMembers(const json::Value& credential, const Statements& statements,
                                        const jsonld::Term& root);

}  // namespace vtr::credential
