#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/base/time.h"
#include "lib/credential/definition.h"
#include "lib/json/value.h"
#include "lib/trust/failure.h"
#include "lib/trust/schema.h"
#include "lib/trust/trail.h"

namespace vtr::trust {

// How a credential's issuer stands to the rule that it be a Verifiable Service [TR-7]. The database
// stores these numbers.
enum class Issuance {
  kByAnother = 0,    // The rule applies.
  kByHolder = 1,     // The holder issued it to itself.
  kByTrustRoot = 2,  // A configured ECS ecosystem issued it under its own schema.
};

// A presented credential, judged by every rule but the one on its issuer's own standing. Of one
// that failed, the members hold whatever could be told, and nothing in them is verified.
struct JudgedCredential {
  std::optional<Failure> failure;
  Trail trail;

  std::string id;
  std::string presentation_url;
  std::vector<std::string> types;
  std::string issuer;
  Issuance issuance = Issuance::kByAnother;
  OptionalTime issued_at;
  OptionalTime valid_until;
  std::string digest_sri;

  std::string vtjsc_id;
  SchemaAddress schema;
  int64_t trust_registry_id = 0;
  std::string ecosystem;
  EcsType ecs_type = EcsType::kNone;
  // What it would be, were its ecosystem an ECS one.
  EcsType resembles = EcsType::kNone;
  bool production = false;
  int64_t permission_id = 0;

  // As presented, and the dotted paths of those among them that no signature covers.
  json::Value claims;
  std::vector<std::string> unsigned_claims;
  // Null when all are signed, and no `@context` is among them.
  json::Value signed_subset;

  OptionalTime effective_issuance() const {
    return trail.anchored_at ? trail.anchored_at : issued_at;
  }
  const json::Value& signed_claims() const {
    return signed_subset.is_null() ? claims : signed_subset;
  }
};

struct DereferenceError {
  std::string url;
  std::string error;
  // The URL answered, but a limit kept it from being read.
  bool is_over_limit = false;

  bool operator==(const DereferenceError&) const = default;
};

struct ServiceEndpoint {
  std::string id;
  std::vector<std::string> types;
  std::vector<std::string> urls;
};

// Why a DID does not resolve. The database stores these numbers.
enum class Unresolved {
  kMalformed = 0,
  kUnfetched = 1,
  kUnsupported = 2,
  kDeactivated = 3,
  kBadProof = 4,
  kDatedAhead = 5,
};

// All that a DID's own documents show. It holds no time of evaluation and nothing of another DID's
// standing, so it stays the same for as long as the documents and their permissions do.
struct Assessment {
  bool resolvable = false;
  Unresolved unresolved = Unresolved::kMalformed;
  // In the order of the DID document.
  std::vector<JudgedCredential> credentials;
  std::vector<ServiceEndpoint> endpoints;
  std::vector<DereferenceError> dereference_errors;
  std::vector<std::string> warnings;
  // The AnonCreds credential definitions that it has signed, each with a VTJSC's URL.
  std::vector<credential::Definition> definitions;
};

}  // namespace vtr::trust
