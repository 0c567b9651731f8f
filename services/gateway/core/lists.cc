#include "services/gateway/core/lists.h"

#include "lib/base/text.h"
#include "services/gateway/core/cursor.h"

namespace vtr::gateway {
namespace {

using store::Position;

int64_t NumberIn(const std::string& text) { return ParseInt(text).value_or(0); }

// Of a position that ends with an id and a registry.
store::Key LedgerKeyOf(const Position& position) {
  return store::ById(position.back(), NumberIn(position.at(position.size() - 2)));
}

// Each of these gives nothing while the Reader is still gathering.
template <typename Row>
std::optional<const Row*> IfFound(const Row* row) {
  return row != nullptr ? std::optional(row) : std::nullopt;
}

template <typename Row>
std::optional<const Row*> LedgerRowAt(Reader& reader, const Position& position) {
  return IfFound(reader.Find<Row>(LedgerKeyOf(position)));
}

std::optional<const store::VerdictRow*> ServiceAt(Reader& reader, const Position& position) {
  return IfFound(reader.Find<store::VerdictRow>(store::ByName(position.back())));
}

std::optional<PresentedCredential> CredentialAt(Reader& reader, const Position& position) {
  const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(position[0]));
  if (verdict == nullptr) return std::nullopt;
  const auto& credentials = reader.AssessmentOf(*verdict).credentials;
  const int64_t index = NumberIn(position[1]);
  if (index >= std::ssize(credentials)) return std::nullopt;
  return PresentedCredential{&credentials[index], &verdict->did};
}

std::optional<SearchHit> HitAt(Reader& reader, const Position& position) {
  const auto hit = [&](const auto& node) -> std::optional<SearchHit> {
    if (!node) return std::nullopt;
    return SearchHit{*node, static_cast<double>(-NumberIn(position[0])) / 1e6};
  };
  switch (static_cast<store::HitKind>(NumberIn(position[1]))) {
    case store::HitKind::kService:
      return hit(ServiceAt(reader, position));
    case store::HitKind::kEcosystem:
      return hit(LedgerRowAt<ledger::TrustRegistry>(reader, position));
    default:
      return hit(LedgerRowAt<ledger::CredentialSchema>(reader, position));
  }
}

template <typename Node>
using NodeAt = std::optional<Node> (*)(Reader&, const Position&);

// Loads the nodes of several pages together.
template <typename Node>
Result<std::vector<Page<Node>>> FillPages(Reader& reader, const std::vector<Page<Position>>& found,
                                          NodeAt<Node> node_at) {
  std::vector<Page<Node>> pages;
  reader.Gather([&] {
    pages.clear();
    for (const Page<Position>& positions : found) {
      pages.push_back({.has_next = positions.has_next, .has_previous = positions.has_previous});
      for (const auto& edge : positions.edges) {
        if (auto node = node_at(reader, edge.node))
          pages.back().edges.push_back({edge.cursor, *node});
      }
    }
  });
  RETURN_IF_ERROR(reader.status());
  return pages;
}

template <typename Node>
Result<Page<Node>> ReadPage(Reader& reader, const PageRequest& request, const std::string& list,
                            NodeAt<Node> node_at,
                            const std::function<store::Positions(const store::Window&)>& read) {
  ASSIGN_OR_RETURN(const store::Window window, WindowOf(request, list));
  ASSIGN_OR_RETURN(auto positions, read(window));
  ASSIGN_OR_RETURN(
      auto pages,
      FillPages(reader, {PageOfWindow(reader.snapshot(), request, list, std::move(positions))},
                node_at));
  return std::move(pages[0]);
}

std::string OrderedList(std::string_view name, const auto& order) {
  return fmt::format("{}{}{}", name, order.descending ? '-' : '+', static_cast<int>(order.field));
}

}  // namespace

Result<Page<const store::VerdictRow*>> ListServices(Reader& reader,
                                                    const search::ServiceFilter& filter,
                                                    search::ServiceOrder order,
                                                    const PageRequest& page) {
  return ReadPage(reader, page, OrderedList("services", order), ServiceAt, [&](const auto& window) {
    return store::ListServices(reader.scope(), filter, order, window);
  });
}

Result<int64_t> CountServices(Reader& reader, const search::ServiceFilter& filter) {
  return store::CountServices(reader.scope(), filter);
}

Result<Page<const ledger::TrustRegistry*>> ListEcosystems(Reader& reader,
                                                          const search::EcosystemFilter& filter,
                                                          search::EcosystemOrder order,
                                                          const PageRequest& page) {
  return ReadPage(reader, page, OrderedList("ecosystems", order),
                  LedgerRowAt<ledger::TrustRegistry>, [&](const auto& window) {
                    return store::ListEcosystems(reader.scope(), filter, order, window);
                  });
}

Result<int64_t> CountEcosystems(Reader& reader, const search::EcosystemFilter& filter) {
  return store::CountEcosystems(reader.scope(), filter);
}

Result<Page<PresentedCredential>> ListCredentials(Reader& reader,
                                                  const search::CredentialFilter& filter,
                                                  const PageRequest& page) {
  return ReadPage(reader, page, "credentials", CredentialAt, [&](const auto& window) {
    return store::ListCredentials(reader.scope(), filter, window);
  });
}

Result<int64_t> CountCredentials(Reader& reader, const search::CredentialFilter& filter) {
  return store::CountCredentials(reader.scope(), filter);
}

Result<Page<const ledger::Permission*>> ListParticipants(Reader& reader,
                                                         const search::ParticipantFilter& filter,
                                                         const PageRequest& page) {
  return ReadPage(
      reader, page, "participants", LedgerRowAt<ledger::Permission>,
      [&](const auto& window) { return store::ListParticipants(reader.scope(), filter, window); });
}

Result<int64_t> CountParticipants(Reader& reader, const search::ParticipantFilter& filter) {
  return store::CountParticipants(reader.scope(), filter);
}

Result<std::vector<Page<const ledger::Permission*>>> ListParticipantsOf(
    Reader& reader, std::span<const store::Key> trust_registries,
    const search::ParticipantFilter& filter, const PageRequest& page) {
  ASSIGN_OR_RETURN(const store::Window window, WindowOf(page, "participants"));
  ASSIGN_OR_RETURN(auto lists,
                   store::ListParticipantsOf(reader.scope(), trust_registries, filter, window));
  std::vector<Page<Position>> found;
  for (auto& positions : lists) {
    found.push_back(PageOfWindow(reader.snapshot(), page, "participants", std::move(positions)));
  }
  return FillPages(reader, found, LedgerRowAt<ledger::Permission>);
}

Result<std::vector<int64_t>> CountParticipantsOf(Reader& reader,
                                                 std::span<const store::Key> trust_registries,
                                                 const search::ParticipantFilter& filter) {
  return store::CountParticipantsOf(reader.scope(), trust_registries, filter);
}

Result<Page<SearchHit>> Search(Reader& reader, const std::string& text, const PageRequest& page) {
  return ReadPage(reader, page, "search", HitAt,
                  [&](const auto& window) { return store::Search(reader.scope(), text, window); });
}

Result<int64_t> CountSearch(Reader& reader, const std::string& text) {
  return store::CountSearch(reader.scope(), text);
}

Result<Facets> CountFacets(Reader& reader, const search::ServiceFilter& filter,
                           std::optional<FacetKind> only) {
  ASSIGN_OR_RETURN(const auto counts, store::CountFacets(reader.scope(), filter, only));
  Facets facets;
  reader.Gather([&] {
    facets = {};
    for (const auto& [kind, name, id, count] : counts) {
      if (kind == FacetKind::kCountry) {
        facets.countries.push_back({name, count});
      } else if (kind == FacetKind::kServiceType) {
        facets.service_types.push_back({name, count});
      } else if (kind == FacetKind::kEcosystem) {
        const auto* ecosystem = reader.Find<ledger::TrustRegistry>(store::ById(name, id));
        if (ecosystem != nullptr) facets.ecosystems.push_back({ecosystem, count});
      } else if (const auto* schema =
                     reader.Find<ledger::CredentialSchema>(store::ById(name, id))) {
        facets.schemas.push_back({schema, count});
      }
    }
  });
  RETURN_IF_ERROR(reader.status());
  return facets;
}

}  // namespace vtr::gateway
