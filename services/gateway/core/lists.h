#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "lib/search/filter.h"
#include "services/gateway/core/page.h"
#include "services/gateway/core/resolve.h"

// The lists and the search. Each call is a fixed number of SQL statements, and its nodes point into
// the Reader, which must be at MomentOf the request. A filter that is too large fails with
// kInvalid.
namespace vtr::gateway {

// A bare id, as in "7", is of the primary registry. Any other carries its registry, as in
// "vpr:verana:vna-testnet-1/7". Parsing fails with kInvalid.
std::string FormatId(const Snapshot& snapshot, const std::string& registry, int64_t id);
Result<search::LedgerId> ParseId(const Snapshot& snapshot, std::string_view text);

Result<Page<const store::VerdictRow*>> ListServices(Reader& reader,
                                                    const search::ServiceFilter& filter,
                                                    search::ServiceOrder order,
                                                    const PageRequest& page);
Result<int64_t> CountServices(Reader& reader, const search::ServiceFilter& filter);

Result<Page<const ledger::TrustRegistry*>> ListEcosystems(Reader& reader,
                                                          const search::EcosystemFilter& filter,
                                                          search::EcosystemOrder order,
                                                          const PageRequest& page);
Result<int64_t> CountEcosystems(Reader& reader, const search::EcosystemFilter& filter);

Result<Page<PresentedCredential>> ListCredentials(Reader& reader,
                                                  const search::CredentialFilter& filter,
                                                  const PageRequest& page);
Result<int64_t> CountCredentials(Reader& reader, const search::CredentialFilter& filter);

Result<Page<const ledger::Permission*>> ListParticipants(Reader& reader,
                                                         const search::ParticipantFilter& filter,
                                                         const PageRequest& page);
Result<int64_t> CountParticipants(Reader& reader, const search::ParticipantFilter& filter);

// The same within each of several trust registries, all at once. Results are in their order.
Result<std::vector<Page<const ledger::Permission*>>> ListParticipantsOf(
    Reader& reader, std::span<const store::Key> trust_registries,
    const search::ParticipantFilter& filter, const PageRequest& page);
Result<std::vector<int64_t>> CountParticipantsOf(Reader& reader,
                                                 std::span<const store::Key> trust_registries,
                                                 const search::ParticipantFilter& filter);

struct SearchHit {
  std::variant<const store::VerdictRow*, const ledger::TrustRegistry*,
               const ledger::CredentialSchema*>
      node;
  // Its whole part says how well the text matches; its fraction, deposit and usage less slashes.
  double score = 0;
};

// Verifiable Services, ecosystems and schemas that hold every word of `text`, best first.
Result<Page<SearchHit>> Search(Reader& reader, const std::string& text, const PageRequest& page);
Result<int64_t> CountSearch(Reader& reader, const std::string& text);

// How many of the matching services have each value: the 50 commonest, in descending order. Each
// value, put into the filter, gives its count.
struct Facets {
  template <typename Value>
  struct Count {
    Value value;
    int64_t count = 0;
  };

  std::vector<Count<std::string>> countries;
  std::vector<Count<std::string>> service_types;
  std::vector<Count<const ledger::TrustRegistry*>> ecosystems;
  std::vector<Count<const ledger::CredentialSchema*>> schemas;
};

// For a search, pass a filter with only its `text`. With `only`, the other kinds are left empty.
using FacetKind = store::FacetCount::Kind;
Result<Facets> CountFacets(Reader& reader, const search::ServiceFilter& filter,
                           std::optional<FacetKind> only = std::nullopt);

}  // namespace vtr::gateway
