#pragma once

#include <string>
#include <vector>

#include "services/gateway/core/reader.h"

// Schemas and ecosystems, as questions name them. Results point into the Reader.
namespace vtr::gateway {

// By a VTJSC that we hold and trust, or a `vpr:` schema URI. Fails with kNotFound.
Result<const ledger::CredentialSchema*> FindSchema(Reader& reader, const std::string& vtjsc_id);

// A trusted VTJSC of the schema or, when it has none, its `vpr:` URI.
std::string VtjscIdOf(Reader& reader, const ledger::CredentialSchema& schema);

// An AnonCreds credential definition that a tracked DID publishes. Fails with kNotFound.
Result<const credential::Definition*> FindDefinition(Reader& reader, const std::string& id);

// Anyone can create a trust registry that names another's DID. It counts as that DID's only once
// the DID has signed a VTJSC for one of its schemas.
bool IsConfirmed(Reader& reader, const ledger::TrustRegistry& trust_registry);

// The confirmed trust registries of a DID. Fails with kNotFound when it has none.
Result<std::vector<const ledger::TrustRegistry*>> FindEcosystem(Reader& reader,
                                                                const std::string& did);

bool Governs(const std::vector<const ledger::TrustRegistry*>& ecosystem,
             const ledger::CredentialSchema& schema);

// Trust question 4.
struct Participation {
  struct Holding {
    const ledger::Permission* permission = nullptr;
    std::string vtjsc_id;
  };

  std::string ecosystem_aka;
  // The DID's active permissions in the ecosystem.
  std::vector<Holding> permissions;
};

Result<Participation> FindParticipation(Reader& reader, const std::string& did,
                                        const std::string& ecosystem_did);

}  // namespace vtr::gateway
