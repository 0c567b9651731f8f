#pragma once

#include "lib/http/message.h"
#include "sandbox/ledger.h"

namespace vtr::sandbox {

// What a v1 Indexer that has indexed `ledger` up to `tip` answers.
//
// It has the routes that a resolver needs, so no history, beneficiaries or statistics. Lists take
// only the filters that are safe at a height, and sort by id, created or modified.
http::Response AnswerAsIndexer(const Ledger& ledger, Height tip, const http::Request& request);

// The body of block-height, which is also a WebSocket frame.
std::string BlockIndexed(Height tip);

}  // namespace vtr::sandbox
