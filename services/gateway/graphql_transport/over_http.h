#pragma once

#include <string>
#include <string_view>

#include "lib/http/server.h"
#include "services/gateway/core/core.h"

namespace vtr::gateway::gql {

inline constexpr std::string_view kPath = "/graphql";

// Answers a GET or a POST as the GraphQL over HTTP specification says, or upgrades it to a
// WebSocket.
void Serve(Core& core, const http::Request& request, http::Responder respond);

// The answer to a request that is at fault, as {"errors": [{"message", …}]}.
http::Response Declined(int status, std::string message);

}  // namespace vtr::gateway::gql
