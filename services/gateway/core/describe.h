#pragma once

#include <optional>
#include <string>
#include <vector>

#include "lib/search/facts.h"
#include "lib/search/location.h"
#include "services/gateway/core/resolve.h"

// What the APIs show of each kind of node. These are all point reads, so for many nodes call them
// inside Reader::Gather. Text that is not known is empty, and results point into the Reader.
namespace vtr::gateway {

// From signed claims only.
struct ServiceInfo {
  struct Operator {
    std::string did;
    trust::EcsType kind = trust::EcsType::kOrganization;
    std::string name;
    search::Location location;
    std::string logo_url;
    std::string logo_digest_sri;
  };

  std::string name;
  std::string description;
  std::string type;
  // The service's own if it states one, else its operator's.
  search::Location location;
  // The URL that the credential gives or, for an inline logo, a path on this gateway.
  std::string logo_url;
  std::string logo_digest_sri;
  std::optional<Operator> operated_by;
  const std::vector<trust::ServiceEndpoint>* endpoints = nullptr;
  ledger::Height block_height = 0;
};

ServiceInfo DescribeService(Reader& reader, const store::VerdictRow& verdict);

// The trustable credentials that the DID itself presents. Empty if it is not tracked.
std::vector<PresentedCredential> CredentialsOf(Reader& reader, const std::string& did);

// Those of which it presents a credential, or in which it holds an active permission.
std::vector<const ledger::TrustRegistry*> EcosystemsOf(Reader& reader, const std::string& did);

// Whether a failure leaves the verdict alone: the credential is known not to be an essential one.
bool IsOptional(const FailedCredential& failed);

// Sums over every registry's rows, in any state, that name the DID.
store::Totals TotalsOf(Reader& reader, const std::string& did);
// Sums over a trust registry, its schemas and their permissions.
store::Totals TotalsOf(Reader& reader, const ledger::TrustRegistry& trust_registry);

struct EcosystemInfo {
  struct Document {
    const ledger::GovernanceDocument* document = nullptr;
    // Nothing while it cannot be fetched.
    std::optional<bool> digest_matches;
  };

  bool confirmed = false;
  // These two are its DID's only once it is confirmed; until then they are its `aka`, and null.
  std::string name;
  const store::VerdictRow* verdict = nullptr;
  std::optional<int64_t> controller_deposit;
  // The active version, if there is one, and its documents.
  const ledger::GovernanceVersion* framework = nullptr;
  std::vector<Document> documents;
};

EcosystemInfo DescribeEcosystem(Reader& reader, const ledger::TrustRegistry& trust_registry);

struct SchemaInfo : search::SchemaHeading {
  trust::EcsType ecs_type = trust::EcsType::kNone;
  // Null only in a ledger that is not consistent.
  const ledger::TrustRegistry* trust_registry = nullptr;
};

SchemaInfo DescribeSchema(Reader& reader, const ledger::CredentialSchema& schema);

// The primary registry's height when this version of the row was indexed.
ledger::Height IndexedAt(Reader& reader, const ledger::TrustRegistry& row);
ledger::Height IndexedAt(Reader& reader, const ledger::CredentialSchema& row);
ledger::Height IndexedAt(Reader& reader, const ledger::Permission& row);
ledger::Height IndexedAt(Reader& reader, const PresentedCredential& credential);

// Its permissions and issued credentials are lists (lists.h), filtered by the DID.
struct DidUsage {
  std::vector<search::Role> roles;
  bool in_directory = false;
  // Null unless it is a Verifiable Service.
  const store::VerdictRow* service = nullptr;
  // The confirmed trust registries that it controls.
  std::vector<const ledger::TrustRegistry*> ecosystems;
};

DidUsage UsageOf(Reader& reader, const std::string& did);

}  // namespace vtr::gateway
