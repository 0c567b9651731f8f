#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/json/value.h"
#include "lib/ledger/permission.h"
#include "lib/trust/verdict.h"

// What a list can be asked for, in the user's own words. All the members that are given must match.
// The GraphQL schema describes each.
namespace vtr::search {

// A trust registry, a schema or a permission.
struct LedgerId {
  std::string registry;
  int64_t id = 0;
};

using Statuses = std::optional<std::vector<trust::TrustStatus>>;

struct LocationFilter {
  std::optional<std::string> country;
  std::optional<std::string> region;
  std::optional<std::string> city;
};

struct ClaimFilter {
  std::string path;
  std::optional<json::Value> equals;
  std::optional<json::Array> in;
  std::optional<std::string> contains;
  std::optional<double> gte;
  std::optional<double> lte;
  std::optional<bool> exists;
};

struct CredentialFilter {
  std::optional<std::string> did;
  std::optional<std::string> issuer_did;
  std::optional<std::string> verifier_did;
  std::optional<std::string> ecosystem_did;
  std::optional<std::string> ecosystem_name;
  std::optional<LedgerId> trust_registry;
  std::optional<LedgerId> schema;
  std::optional<std::string> type;
  std::optional<trust::EcsType> ecs_type;
  std::vector<ClaimFilter> claims;
  LocationFilter location;
  Statuses statuses;
};

// What a DID can be: a Verifiable Service, or the holder of an active permission.
enum class Role {
  kService,
  kEcosystem,
  kIssuerGrantor,
  kVerifierGrantor,
  kIssuer,
  kVerifier,
  kHolder
};

// The numbers are the same. No permission has the role that kService becomes.
constexpr ledger::Role PermissionRole(Role role) { return static_cast<ledger::Role>(role); }
constexpr Role RoleOf(ledger::Role role) { return static_cast<Role>(role); }

struct ServiceFilter {
  std::optional<std::string> did;
  Statuses statuses;
  std::optional<bool> production;
  std::optional<std::string> text;
  std::optional<std::string> service_type;
  std::optional<std::string> ecosystem_did;
  std::optional<LedgerId> trust_registry;
  std::optional<Role> role;
  LocationFilter location;
  std::vector<CredentialFilter> credentials;
};

struct EcosystemFilter {
  std::optional<std::string> did;
  std::optional<LedgerId> trust_registry;
  std::optional<std::string> text;
  std::optional<bool> archived;
  std::optional<bool> confirmed;
  Statuses statuses;
};

struct ParticipantFilter {
  std::optional<std::string> did;
  std::optional<Role> role;
  std::optional<std::string> ecosystem_did;
  std::optional<LedgerId> trust_registry;
  std::optional<LedgerId> schema;
  std::optional<ledger::PermissionState> state;
};

struct ServiceOrder {
  enum class Field { kDid, kName, kTrustDeposit };
  Field field = Field::kDid;
  bool descending = false;
};

struct EcosystemOrder {
  enum class Field { kId, kTrustDeposit, kParticipants };
  Field field = Field::kId;
  bool descending = false;
};

}  // namespace vtr::search
