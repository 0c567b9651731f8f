#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lib/http/fields.h"
#include "lib/http/websocket.h"

// What a server's handler takes and gives.
namespace vtr::http {

struct Request {
  // A HEAD request arrives as GET; the server leaves the body out of the reply.
  std::string method;
  // Still percent-encoded, without the query.
  std::string path;
  // Decoded, so they can hold any bytes.
  Fields query;
  Fields headers;
  std::string body;
  // The client's IP address.
  std::string peer;

  // The first of that name. A header's name may be in any letter case.
  std::optional<std::string_view> parameter(std::string_view name) const;
  std::optional<std::string_view> header(std::string_view name) const;

  bool WantsWebSocket() const;
  bool OffersSubprotocol(std::string_view name) const;
};

struct Response {
  int status = 200;
  // Empty for none.
  std::string content_type = "application/json";
  // The server adds Date, Content-Length and Connection.
  Fields headers;
  std::string body;
  // Set by AcceptWebSocket.
  std::shared_ptr<const WebSocketHandler> websocket;
};

// A JSON body of the form {"error": …, "message": …}.
Response ErrorResponse(int status, std::string_view error, std::string_view message);

// Turns the connection into a WebSocket. A request that does not want one gets 426 instead.
Response AcceptWebSocket(WebSocketHandler handler);

// As in "Not Found". Empty for a status that has no name.
std::string_view ReasonPhrase(int status);

}  // namespace vtr::http
