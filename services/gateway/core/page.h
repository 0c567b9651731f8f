#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/gateway/core/snapshot.h"

// Cursor pagination. A cursor names a position in one kind of list, and the snapshot on which its
// page sequence began.
namespace vtr::gateway {

inline constexpr int64_t kDefaultPageSize = 50;
inline constexpr int64_t kLargestPage = 500;

struct PageRequest {
  std::optional<int64_t> first;
  std::optional<std::string> after;
  std::optional<int64_t> last;
  std::optional<std::string> before;
};

template <typename Node>
struct Page {
  struct Edge {
    std::string cursor;
    Node node;
  };

  std::vector<Edge> edges;
  bool has_next = false;
  bool has_previous = false;
};

// The moment at which to read a page: that of its cursor, and nothing if it has none. Also checks
// the request: fails with kInvalid for a size out of range or a malformed cursor.
Result<std::optional<Moment>> MomentOf(const PageRequest& request);

// The same, with `otherwise` for a request that has no cursor. Its `min_height` holds either way.
Result<Moment> MomentOf(const PageRequest& request, const Moment& otherwise);

// The positions that `request` asks for in a list of `size` items.
Result<Page<size_t>> PageOfPositions(const Snapshot& snapshot, size_t size,
                                     const PageRequest& request);

// A page of a short list that is wholly in memory.
template <typename Node>
Result<Page<Node>> PageOf(const Snapshot& snapshot, const std::vector<Node>& all,
                          const PageRequest& request) {
  ASSIGN_OR_RETURN(auto positions, PageOfPositions(snapshot, all.size(), request));
  Page<Node> page{.has_next = positions.has_next, .has_previous = positions.has_previous};
  for (auto& edge : positions.edges) page.edges.push_back({std::move(edge.cursor), all[edge.node]});
  return page;
}

}  // namespace vtr::gateway
