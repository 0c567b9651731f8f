#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/store/versioned.h"

// What the registries have said of the digests of presented credentials. Only the leader writes it.
namespace vtr::store {

// Those that exist, in any order.
Result<std::vector<AnchorRow>> FindAnchors(Database& database, std::span<const Key> keys);

Status PutAnchors(Database& database, std::span<const AnchorRow> anchors);

// Those that are not anchored, and were last asked for below `height`: the longest ago first. With
// a height of 0, those that were never answered.
Result<std::vector<AnchorRow>> FindAwaitedAnchors(Database& database, const std::string& registry,
                                                  bool genuine, ledger::Height height,
                                                  int64_t limit);

}  // namespace vtr::store
