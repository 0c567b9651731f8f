#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "lib/graphql/operation.h"
#include "lib/json/value.h"
#include "services/gateway/core/changes.h"
#include "services/gateway/core/core.h"

// The GraphQL API of schema.graphql, whatever carries it. Safe from any thread. Callbacks run on
// other threads, or on the caller's when nothing has to be read.
namespace vtr::gateway::gql {

// Valid, and within the limits on depth and cost. Cheap to copy.
struct Prepared {
  graphql::Operation operation;

  bool is_subscription() const { return operation.kind() == graphql::OperationKind::kSubscription; }
};

// `operation_name` may be empty and `variables` null. The error is the whole response to a refused
// request: {"errors": [...]}.
Result<Prepared, json::Value> Prepare(std::string_view query, std::string_view operation_name,
                                      const json::Value& variables);

struct Reply {
  // With "data", and "errors" if a field failed.
  json::Value body;
  // Of the snapshot that was read. Nothing if there was none, or several.
  std::optional<ledger::Height> height;
};

// Answers a query once `min_height`, and each `minBlockHeight` in it, is committed. Fails when
// nothing could be read: with kUnavailable, with kAhead if that height did not come, and with
// kLimitExceeded when patience ran out first. `status` and introspection need no snapshot.
void Execute(Core& core, const Prepared& prepared, std::optional<ledger::Height> min_height,
             store::Patience patience, std::function<void(Result<Reply>)> done);

// What a subscription asks for. Watch::Start checks the DIDs and the cursor.
Result<WatchRequest> WatchRequestOf(const Prepared& prepared);

// Gives a subscription's response to each event, in order. It reads nothing, so `done` is called
// before it returns.
void ExecuteEvents(Core& core, const Prepared& prepared, std::vector<ChangeEvent> events,
                   std::function<void(std::vector<json::Value>)> done);

// One entry of "errors", with the PublicMessage and `extensions.code`.
json::Value ErrorEntry(const Error& error);

}  // namespace vtr::gateway::gql
