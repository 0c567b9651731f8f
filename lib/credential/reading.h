#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/credential/members.h"
#include "lib/credential/signature.h"
#include "lib/credential/signed_claims.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

namespace vtr::credential {

// All that can be learned from a credential without its issuer's keys.
struct Reading {
  json::Value body;
  std::optional<json::Value> restored_body;
  Members members;
  ClaimCoverage coverage;
  std::string fingerprint;
  std::vector<Signature> signatures;
  // Why the credential fails whatever its signatures are worth.
  std::optional<Error> flaw;
};

// Takes what ReadCredential takes, and fails as it does.
Result<Reading> Read(json::Value embedded, jsonld::ContextLoader& loader);

// The subject that a credential's JSON shows: of an array of one, that one.
const json::Value& SubjectOf(const json::Value& credential);

}  // namespace vtr::credential
