#pragma once

#include <string>
#include <vector>

#include "lib/keri/archive.h"

// Authentic Chained Data Containers, version 1.0.
namespace vtr::acdc {

// What a schema makes of a credential. It is never guessed from the fields.
enum class Kind {
  kOther,
  kDossier,
  kDelegation,
  kNumbers,
  kVetting,
  kBrand,
  kQualifiedIssuer,
  kLegalEntity,
  kRoleAuthorization,
  kRole,
  kCertification,
  kGovernance,
};

// Of one credential.
inline constexpr size_t kMostEdges = 32;
inline constexpr size_t kMostEndorsements = 4;

struct Edge {
  std::string name;
  std::string target;
  // Each is empty where the edge does not say.
  std::string schema;
  std::string operation;
};

struct Credential {
  const json::Value& attributes() const { return message.body["a"]; }

  cesr::Message message;
  std::string said;
  std::string issuer;
  std::string registry;
  std::string schema;
  // Empty when it is issued to nobody.
  std::string issuee;
  Kind kind = Kind::kOther;
  std::vector<Edge> edges;
  // Its attributes or edges are given only by their SAIDs, or in a form that we cannot follow.
  bool is_opaque = false;
  // Production credentials have this fault, and the outer SAID covers the rules anyway.
  bool has_wrong_rules_said = false;
};

// Checks the SAIDs: that of the whole, as it was issued, and those of its attributes and edges.
Result<Credential> ReadCredential(cesr::Message message);

// Its issuance must be anchored in its issuer's log, and any signature of the issuer's on it must
// hold. Fails with kBadSignature or kNotFound where proof is lacking, and else as the log does.
Status Prove(const Credential& credential, keri::Archive& archive);

}  // namespace vtr::acdc
