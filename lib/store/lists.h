#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/search/filter.h"
#include "lib/store/versioned.h"

// The lists and the search, as keyset pages. A list gives positions, not rows: each is the values
// of its sort keys, which end with the key of the row. A filter that is too large, or a position of
// another shape, fails with kInvalid.
namespace vtr::store {

// Where and when a list is read.
struct Scope {
  Database& database;
  Revision revision = 0;
  // For the states of permissions.
  absl::Time time;
  Patience patience;
};

using Position = std::vector<std::string>;

struct Window {
  // Empty for no bound.
  Position after;
  Position before;
  int64_t limit = 0;
  // Takes the last ones, last first.
  bool from_the_end = false;
};

using Positions = Result<std::vector<Position>>;

// Positions end with the DID.
Positions ListServices(const Scope& scope, const search::ServiceFilter& filter,
                       search::ServiceOrder order, const Window& window);
Result<int64_t> CountServices(const Scope& scope, const search::ServiceFilter& filter);

// Positions are the holder, and the credential's place in its assessment.
Positions ListCredentials(const Scope& scope, const search::CredentialFilter& filter,
                          const Window& window);
Result<int64_t> CountCredentials(const Scope& scope, const search::CredentialFilter& filter);

// For these three, positions end with the id and the registry.
Positions ListEcosystems(const Scope& scope, const search::EcosystemFilter& filter,
                         search::EcosystemOrder order, const Window& window);
Result<int64_t> CountEcosystems(const Scope& scope, const search::EcosystemFilter& filter);

Positions ListParticipants(const Scope& scope, const search::ParticipantFilter& filter,
                           const Window& window);
Result<int64_t> CountParticipants(const Scope& scope, const search::ParticipantFilter& filter);

// For each trust registry in turn, in one statement.
Result<std::vector<std::vector<Position>>> ListParticipantsOf(
    const Scope& scope, std::span<const Key> trust_registries,
    const search::ParticipantFilter& filter, const Window& window);
Result<std::vector<int64_t>> CountParticipantsOf(const Scope& scope,
                                                 std::span<const Key> trust_registries,
                                                 const search::ParticipantFilter& filter);

// Positions are minus the score in millionths, the kind, the id (0 for a service), and the registry
// or the DID.
enum class HitKind { kEcosystem = 0, kService = 1, kSchema = 2 };
Positions Search(const Scope& scope, const std::string& text, const Window& window);
Result<int64_t> CountSearch(const Scope& scope, const std::string& text);

struct FacetCount {
  enum class Kind { kCountry = 0, kServiceType = 1, kEcosystem = 2, kSchema = 3 };

  Kind kind = Kind::kCountry;
  // The value or, with `id`, the registry.
  std::string name;
  int64_t id = 0;
  int64_t count = 0;
};

// Of every kind, or of `only` one. By kind, and then the commonest first.
Result<std::vector<FacetCount>> CountFacets(const Scope& scope, const search::ServiceFilter& filter,
                                            std::optional<FacetCount::Kind> only = std::nullopt);

}  // namespace vtr::store
