#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lib/ledger/entities.h"

// An input is one thing that a finding rests on, present or absent. A change re-evaluates only the
// subjects that recorded its inputs. Inputs are 64-bit hashes: a collision costs one needless
// evaluation, never a missed one.
namespace vtr::trust {

using Input = int64_t;

namespace input {

// What a URL served, or how it failed.
Input Url(std::string_view url);
// The keys in another DID's document. Most changes of a document leave them alone.
Input Keys(std::string_view did);
// Another DID's verdict, and the operator credentials that it presents.
Input Standing(std::string_view did);
// Whether a ledger names the DID.
Input Listing(std::string_view did);
// Nothing changes this one. A VTJSC stays a subject while some DID records it.
Input Citation(std::string_view vtjsc_url);

Input Schema(std::string_view registry, int64_t id);
Input TrustRegistryOwner(std::string_view registry, int64_t id);
Input Framework(std::string_view registry, int64_t trust_registry_id);
Input IssuerPermissions(std::string_view did, std::string_view registry, int64_t schema_id);
Input AccountSlash(std::string_view registry, std::string_view account);
// By the first of a credential's digests.
Input AnchorOf(std::string_view registry, std::string_view digest);

// The inputs that change when a row goes from `before` to `after`. A row that is absent on one side
// is passed as an empty one. Deposits and statistics change none.
std::vector<Input> Changed(const ledger::TrustRegistry& before, const ledger::TrustRegistry& after);
std::vector<Input> Changed(const ledger::CredentialSchema& before,
                           const ledger::CredentialSchema& after);
std::vector<Input> Changed(const ledger::Permission& before, const ledger::Permission& after);
std::vector<Input> Changed(const ledger::TrustDeposit& before, const ledger::TrustDeposit& after);

}  // namespace input
}  // namespace vtr::trust
