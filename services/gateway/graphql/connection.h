#pragma once

#include <functional>
#include <span>
#include <vector>

#include "services/gateway/core/lists.h"
#include "services/gateway/graphql/fields.h"

// Relay connections. A page, a count or facets are read when first selected, and then for all the
// parents of the field at once.
namespace vtr::gateway::gql {

// A page request, and the Reader of the snapshot that it is about.
struct Paging {
  Reader& reader;
  PageRequest page;
};

// That of a root field: its cursor's snapshot, else that of `asOfBlockHeight`, else the present.
Result<Paging> PagingOf(Request& request, const json::Value& arguments);

// An edge less its cursor.
struct Entry {
  Output node;
  double score = 0;
};

// How to read the lists behind one field. Results hold one element for each list.
struct Lists {
  std::function<Result<std::vector<Page<Entry>>>()> pages;
  std::function<Result<std::vector<int64_t>>()> counts;
  // Only of a root field, and only if its connection has facets.
  std::function<Result<Facets>(FacetKind)> facets;
};

// The connection of a root field.
Result<Output> Connect(const Paging& paging, Lists lists);

// The resolver of a nested connection, which has one list for each distinct key among its parents.
// It reads its cursor's snapshot or, without one, its parents'.
using KeyOfNode = store::Key (*)(const Node& parent);
using OpenLists = std::function<Result<Lists>(const Paging& paging, std::vector<store::Key> keys,
                                              const json::Value& arguments)>;
graphql::Resolver Nested(KeyOfNode key_of, OpenLists open);

// The same for lists that point reads give whole, which are paged in memory.
using ShortList = std::vector<std::any> (*)(Reader& reader, const store::Key& key);
graphql::Resolver NestedShort(KeyOfNode key_of, ShortList list);

template <typename T>
std::vector<std::any> AsShortList(const std::vector<T>& nodes) {
  return std::vector<std::any>(nodes.begin(), nodes.end());
}

Entry EntryOf(Reader& reader, std::any node);
Entry EntryOf(Reader& reader, const SearchHit& hit);

template <typename T>
Page<Entry> EntriesOf(Reader& reader, Page<T> page) {
  Page<Entry> entries{.has_next = page.has_next, .has_previous = page.has_previous};
  for (auto& edge : page.edges) {
    entries.edges.push_back({std::move(edge.cursor), EntryOf(reader, edge.node)});
  }
  return entries;
}

// One of the core's lists: `list` takes a Reader and a PageRequest, and `count` a Reader.
template <typename List, typename Count>
Lists OneList(const Paging& paging, List list, Count count) {
  return {.pages = [paging, list]() -> Result<std::vector<Page<Entry>>> {
            ASSIGN_OR_RETURN(auto page, list(paging.reader, paging.page));
            return std::vector{EntriesOf(paging.reader, std::move(page))};
          },
          .counts = [paging, count]() -> Result<std::vector<int64_t>> {
            ASSIGN_OR_RETURN(const int64_t total, count(paging.reader));
            return std::vector{total};
          }};
}

}  // namespace vtr::gateway::gql
