#include "services/gateway/graphql/connection.h"

#include "services/gateway/graphql/arguments.h"
#include "services/gateway/graphql/limits.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

using Edge = Page<Entry>::Edge;

// Reads each part of its lists at most once.
class Batch {
 public:
  explicit Batch(Lists lists) : lists_(std::move(lists)) {}

  const auto& pages() { return Once(pages_, lists_.pages); }
  const auto& counts() { return Once(counts_, lists_.counts); }
  template <typename Counts>
  Result<Counts> facet(FacetKind kind, Counts Facets::* member) {
    const auto& facets = Once<Result<Facets>>(facets_[kind], [&] { return lists_.facets(kind); });
    RETURN_IF_ERROR(facets);
    return (*facets).*member;
  }

 private:
  template <typename T>
  static const T& Once(std::optional<T>& kept, const std::function<T()>& read) {
    if (!kept) kept.emplace(read());
    return *kept;
  }

  const Lists lists_;
  std::optional<Result<std::vector<Page<Entry>>>> pages_;
  std::optional<Result<std::vector<int64_t>>> counts_;
  std::map<FacetKind, std::optional<Result<Facets>>> facets_;
};

struct Connection {
  std::shared_ptr<Batch> batch;
  size_t list = 0;
};

struct PageInfo {
  bool has_next = false;
  bool has_previous = false;
  std::string start_cursor;
  std::string end_cursor;
};

// Only reading the page shows whether a cursor is of this list, so that is not put off.
Result<std::shared_ptr<Batch>> BatchOf(const Paging& paging, Lists lists) {
  auto batch = std::make_shared<Batch>(std::move(lists));
  if (paging.page.after || paging.page.before) RETURN_IF_ERROR(batch->pages());
  return batch;
}

Result<std::vector<Output>> ConnectEach(const graphql::Call& call, KeyOfNode key_of,
                                        const OpenLists& open) {
  ASSIGN_OR_RETURN(PageRequest page, PageRequestIn(call.arguments));
  ASSIGN_OR_RETURN(const std::optional<Moment> pinned, MomentOf(page));
  Reader* reader = Node::Of(call.parents[0]).reader;
  if (pinned) {
    ASSIGN_OR_RETURN(reader, Request::Of(call).At(*pinned));
  }

  std::vector<store::Key> keys;
  absl::flat_hash_map<store::Key, size_t> list_of_key;
  std::vector<size_t> list_of_parent;
  for (const graphql::Object& parent : call.parents) {
    const auto [slot, is_new] = list_of_key.try_emplace(key_of(Node::Of(parent)), keys.size());
    if (is_new) keys.push_back(slot->first);
    list_of_parent.push_back(slot->second);
  }

  const Paging paging{*reader, std::move(page)};
  ASSIGN_OR_RETURN(Lists lists, open(paging, std::move(keys), call.arguments));
  ASSIGN_OR_RETURN(const auto batch, BatchOf(paging, std::move(lists)));
  std::vector<Output> connections;
  for (const size_t list : list_of_parent) {
    connections.emplace_back(ObjectOf(reader, Connection{batch, list}));
  }
  return connections;
}

Result<std::vector<Page<Entry>>> PagesOfShortLists(const Paging& paging,
                                                   std::span<const store::Key> keys,
                                                   ShortList list) {
  Reader& reader = paging.reader;
  auto pages = reader.Gather([&]() -> Result<std::vector<Page<Entry>>> {
    std::vector<Page<Entry>> found;
    size_t edges = 0;
    for (const store::Key& key : keys) {
      ASSIGN_OR_RETURN(auto page, PageOf(reader.snapshot(), list(reader, key), paging.page));
      edges += page.edges.size();
      if (edges > kMostObjectsOfOneField) return ResponseTooLarge();
      found.push_back(EntriesOf(reader, std::move(page)));
    }
    return found;
  });
  RETURN_IF_ERROR(reader.status());
  return pages;
}

Result<std::vector<int64_t>> SizesOfShortLists(Reader& reader, std::span<const store::Key> keys,
                                               ShortList list) {
  std::vector<int64_t> sizes;
  reader.Gather([&] {
    sizes.clear();
    for (const store::Key& key : keys) sizes.push_back(std::ssize(list(reader, key)));
  });
  RETURN_IF_ERROR(reader.status());
  return sizes;
}

Result<std::vector<Edge>> EdgesOf(const Connection& connection) {
  const auto& pages = connection.batch->pages();
  RETURN_IF_ERROR(pages);
  return (*pages)[connection.list].edges;
}

Result<PageInfo> PageInfoOf(const Connection& connection) {
  const auto& pages = connection.batch->pages();
  RETURN_IF_ERROR(pages);
  const Page<Entry>& page = (*pages)[connection.list];
  if (page.edges.empty()) return PageInfo{page.has_next, page.has_previous};
  return PageInfo{page.has_next, page.has_previous, page.edges.front().cursor,
                  page.edges.back().cursor};
}

Result<int64_t> TotalCountOf(const Connection& connection) {
  const auto& counts = connection.batch->counts();
  RETURN_IF_ERROR(counts);
  return (*counts)[connection.list];
}

void AddConnection(Resolvers& resolvers, const std::string& kind) {
  const std::string connection_name = kind + "Connection";
  const Type<Connection> connection(resolvers, connection_name);
  connection.Add("edges", [](auto& self) { return EdgesOf(self); });
  connection.Add("pageInfo", [](auto& self) { return PageInfoOf(self); });
  connection.Add("totalCount", [](auto& self) { return TotalCountOf(self); });
  if (kind == "Service" || kind == "Search") {
    connection.Add("facets", [](auto& self) { return self; });
  }

  const std::string edge_name = kind + "Edge";
  const Type<Edge> edge(resolvers, edge_name);
  edge.Add("cursor", [](auto& self) { return self.cursor; });
  edge.Add("node", [](auto& self) { return self.node.node; });
  if (kind == "Search") edge.Add("score", [](auto& self) { return self.node.score; });
}

template <typename Value>
void AddCount(Resolvers& resolvers, std::string_view type, std::string_view value_field) {
  const Type<Facets::Count<Value>> count(resolvers, type);
  count.Add(value_field, [](auto& self) { return self.value; });
  count.Add("count", [](auto& self) { return self.count; });
}

void AddFacets(Resolvers& resolvers) {
  const Type<Connection> facets(resolvers, "Facets");
  facets.Add("countries",
             [](auto& self) { return self.batch->facet(FacetKind::kCountry, &Facets::countries); });
  facets.Add("serviceTypes", [](auto& self) {
    return self.batch->facet(FacetKind::kServiceType, &Facets::service_types);
  });
  facets.Add("ecosystems", [](auto& self) {
    return self.batch->facet(FacetKind::kEcosystem, &Facets::ecosystems);
  });
  facets.Add("schemas",
             [](auto& self) { return self.batch->facet(FacetKind::kSchema, &Facets::schemas); });
  AddCount<std::string>(resolvers, "ValueCount", "value");
  AddCount<const ledger::TrustRegistry*>(resolvers, "EcosystemCount", "ecosystem");
  AddCount<const ledger::CredentialSchema*>(resolvers, "SchemaCount", "schema");
}

}  // namespace

Result<Paging> PagingOf(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(PageRequest page, PageRequestIn(arguments));
  ASSIGN_OR_RETURN(const Moment moment, MomentOf(page, MomentIn(arguments)));
  ASSIGN_OR_RETURN(Reader* const reader, request.At(moment));
  return Paging{*reader, std::move(page)};
}

Result<Output> Connect(const Paging& paging, Lists lists) {
  ASSIGN_OR_RETURN(auto batch, BatchOf(paging, std::move(lists)));
  return ObjectOf(&paging.reader, Connection{std::move(batch)});
}

graphql::Resolver Nested(KeyOfNode key_of, OpenLists open) {
  return [key_of, open = std::move(open)](const graphql::Call& call) -> graphql::Outputs {
    auto connections = ConnectEach(call, key_of, open);
    if (!connections.ok()) return FieldErrorOf(connections.error());
    return *std::move(connections);
  };
}

graphql::Resolver NestedShort(KeyOfNode key_of, ShortList list) {
  return Nested(key_of,
                [list](const Paging& paging, std::vector<store::Key> keys,
                       const json::Value&) -> Result<Lists> {
                  return Lists{
                      .pages = [=] { return PagesOfShortLists(paging, keys, list); },
                      .counts = [=] { return SizesOfShortLists(paging.reader, keys, list); }};
                });
}

Entry EntryOf(Reader& reader, std::any node) { return {ObjectOf(&reader, std::move(node))}; }

Entry EntryOf(Reader& reader, const SearchHit& hit) {
  constexpr std::string_view kTypes[] = {"Service", "Ecosystem", "CredentialSchema"};
  std::any row = std::visit([](const auto* found) { return std::any(found); }, hit.node);
  return {ObjectOf(&reader, std::move(row), kTypes[hit.node.index()]), hit.score};
}

void AddConnections(Resolvers& resolvers) {
  for (const char* kind : {"Service", "Ecosystem", "Credential", "Participant", "Schema", "Search",
                           "ReattemptableResource"}) {
    AddConnection(resolvers, kind);
  }
  const Type<PageInfo> info(resolvers, "PageInfo");
  info.Add("hasNextPage", [](auto& self) { return self.has_next; });
  info.Add("hasPreviousPage", [](auto& self) { return self.has_previous; });
  info.Add("startCursor", [](auto& self) { return OrNull(self.start_cursor); });
  info.Add("endCursor", [](auto& self) { return OrNull(self.end_cursor); });
  AddFacets(resolvers);
}

}  // namespace vtr::gateway::gql
