#pragma once

#include <optional>

#include "lib/credential/statements.h"
#include "lib/json/value.h"

namespace vtr::credential {

// A holder can take a claim from under its name and keep the signature, and a schema then never
// sees it. This is `claims` with every such claim back in its place; nothing if none is hidden.
//
// Only claims under a built-in @vocab are restored: no other IRI tells what name its issuer wrote.
// `claims` is the part of the document that shows the subject of the credential `root`.
std::optional<json::Value> RestoreHiddenClaims(const json::Value& claims,
                                               const Statements& statements,
                                               const jsonld::Term& root);

}  // namespace vtr::credential
