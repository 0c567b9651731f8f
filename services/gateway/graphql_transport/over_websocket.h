#pragma once

#include <string_view>

#include "lib/http/message.h"
#include "services/gateway/core/core.h"

namespace vtr::gateway::gql {

inline constexpr std::string_view kSubprotocol = "graphql-transport-ws";

// The response that turns the request's connection into a WebSocket for queries and subscriptions.
// A subscription's place in the stream is fixed before the next message is read, so a client that
// follows it with a ping knows, from the pong, that no later change will be missed.
http::Response AcceptWebSocket(Core& core, const http::Request& request);

}  // namespace vtr::gateway::gql
