#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "lib/http/message.h"
#include "sandbox/ledger.h"

namespace vtr::sandbox {

// What an Indexer gets wrong while its height and its changes look right.
struct Distortion {
  // Rows that its lists lack and that are 404, as in a half-restored database. They are named
  // "tr/1", "cs/1", "perm/1", "session/UUID", "dd/DID", "td/ACCOUNT", "params/NAME",
  // "corporation/1" and "digest/DIGEST".
  std::function<bool(std::string_view row)> lost = [](std::string_view) { return false; };
  // The chain id that it claims, if not the ledger's.
  std::string chain;
};

// What an Indexer that has indexed `ledger` up to `tip` answers, in the ledger's version of the
// API.
//
// Its lists sort by id, created or modified, and its statistics are 0 but for a permission's
// `issued` and `verified`. Under /vpr/ are the registry's own queries.
http::Response AnswerAsIndexer(const Ledger& ledger, Height tip, const http::Request& request,
                               const Distortion& distortion = {});

// The body of block-height, which is also a WebSocket frame.
std::string BlockIndexed(Height tip);

}  // namespace vtr::sandbox
