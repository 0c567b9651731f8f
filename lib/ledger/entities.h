#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/time.h"

// The rows of a Verifiable Public Registry, whichever Indexer dialect they came in. `registry` is
// the registry's id, as in "vpr:verana:vna-mainnet-1". Deposits are in the base denomination and
// fees in their schema's pricing asset. An account is an address on v1, and a corporation's decimal
// id on v4. An unset id is 0 and unset text is empty.
namespace vtr::ledger {

using Height = int64_t;

// The version of an Indexer's API. The database stores these numbers.
enum class ApiVersion { kV1 = 1, kV4 = 4 };

// The longest DID, account or session id that is mirrored. The database indexes these.
inline constexpr size_t kLongestKey = 1024;

struct GovernanceDocument {
  std::string language;
  std::string url;
  std::string digest_sri;

  bool operator==(const GovernanceDocument&) const = default;
};

struct GovernanceVersion {
  int64_t version = 0;
  OptionalTime active_since;
  std::vector<GovernanceDocument> documents;

  bool operator==(const GovernanceVersion&) const = default;
};

struct TrustRegistry {
  std::string registry;
  int64_t id = 0;
  std::string did;
  std::string controller;
  std::string aka;
  std::string language;
  int64_t deposit = 0;
  OptionalTime archived;
  int64_t active_version = 0;
  std::vector<GovernanceVersion> versions;

  // Null when `active_version` names none.
  const GovernanceVersion* ActiveFramework() const;
  bool operator==(const TrustRegistry&) const = default;
};

struct CredentialSchema {
  std::string registry;
  int64_t id = 0;
  int64_t trust_registry_id = 0;
  // Byte for byte as the Indexer serves it: VTJSCs hold its digest.
  std::string json_schema;
  // OPEN, GRANTOR_VALIDATION or ECOSYSTEM.
  std::string issuer_mode;
  std::string verifier_mode;
  int64_t deposit = 0;
  OptionalTime archived;
  // In lower case, as in "sha384". Empty on a registry that anchors no digests.
  std::string digest_algorithm;
  // TU, COIN or FIAT, and the unit's name. Both are empty on v1, which has only trust units.
  std::string pricing_asset_type;
  std::string pricing_asset;

  bool operator==(const CredentialSchema&) const = default;
};

// The database stores these numbers.
enum class Role {
  kUnknown = 0,
  kEcosystem = 1,
  kIssuerGrantor = 2,
  kVerifierGrantor = 3,
  kIssuer = 4,
  kVerifier = 5,
  kHolder = 6,
};

struct Permission {
  std::string registry;
  int64_t id = 0;
  int64_t schema_id = 0;
  Role role = Role::kUnknown;
  std::string did;
  std::string grantee;
  // The permission that granted this one.
  int64_t validator_id = 0;
  std::string country;
  OptionalTime effective_from;
  OptionalTime effective_until;
  OptionalTime revoked;
  OptionalTime slashed;
  OptionalTime repaid;
  int64_t validation_fees = 0;
  int64_t issuance_fees = 0;
  int64_t verification_fees = 0;
  // From 0 to 1.
  double issuance_fee_discount = 0;
  double verification_fee_discount = 0;
  int64_t deposit = 0;
  int64_t slashed_deposit = 0;
  int64_t repaid_deposit = 0;
  // The Indexer's counts. They can lag, so no verdict rests on them.
  int64_t issued = 0;
  int64_t verified = 0;

  bool operator==(const Permission&) const = default;
};

// One payment within a session. The Indexer does not say which of the first two is the issuer's
// and which the verifier's.
struct SessionAuthorization {
  int64_t executor_id = 0;
  int64_t beneficiary_id = 0;
  int64_t wallet_agent_id = 0;

  bool operator==(const SessionAuthorization&) const = default;
};

struct Session {
  std::string registry;
  std::string id;
  std::string controller;
  int64_t agent_id = 0;
  std::vector<SessionAuthorization> authorizations;
  OptionalTime created;

  bool operator==(const Session&) const = default;
};

struct DirectoryEntry {
  std::string registry;
  std::string did;
  std::string controller;
  int64_t deposit = 0;
  OptionalTime expires;

  bool operator==(const DirectoryEntry&) const = default;
};

struct TrustDeposit {
  std::string registry;
  std::string account;
  int64_t amount = 0;
  int64_t slashed_deposit = 0;
  int64_t repaid_deposit = 0;
  int64_t slash_count = 0;
  OptionalTime last_slashed;

  bool operator==(const TrustDeposit&) const = default;
};

// One numeric module parameter, such as "trust_unit_price". Names are unique across modules.
struct Parameter {
  std::string registry;
  std::string name;
  double value = 0;

  bool operator==(const Parameter&) const = default;
};

// Who holds the accounts of a v4 registry. Its DID is tracked as a directory entry's is.
struct Corporation {
  std::string registry;
  int64_t id = 0;
  std::string did;
  std::string address;
  OptionalTime modified;

  bool operator==(const Corporation&) const = default;
};

// One unit of a base asset costs rate / 10^scale units of a quote asset.
struct ExchangeRate {
  std::string registry;
  // As AssetPair writes it.
  std::string pair;
  // Decimal digits, which may be too many for an integer.
  std::string rate;
  int64_t scale = 0;
  bool enabled = false;
  OptionalTime expires;

  bool operator==(const ExchangeRate&) const = default;
};

inline constexpr std::string_view kBaseDenomination = "uvna";

// As in "TU tu COIN uvna".
std::string AssetPair(std::string_view base_type, std::string_view base,
                      std::string_view quote_type = "COIN",
                      std::string_view quote = kBaseDenomination);

// When each digest was anchored.
using AnchorTimes = std::map<std::string, absl::Time>;

// A credential has several digests. The earliest counts, or anyone could spoil it by anchoring
// another once its issuer's permission has ended.
OptionalTime FirstAnchored(const std::vector<std::string>& digests, const AnchorTimes& times);

// The `$id` that an Indexer of this version gives a schema.
std::string SchemaUri(std::string_view registry, ApiVersion version, int64_t id);

}  // namespace vtr::ledger
