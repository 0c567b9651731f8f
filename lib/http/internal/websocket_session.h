#pragma once

#include <functional>
#include <memory>
#include <string>

#include "lib/http/fields.h"
#include "lib/http/internal/capacity.h"
#include "lib/http/internal/loop.h"
#include "lib/http/internal/transport.h"
#include "lib/http/url.h"
#include "lib/http/websocket.h"

// Each of these shakes hands on a connected transport, then runs the WebSocket on `loop`.
namespace vtr::http {

// `headers` are those of the upgrade request, which has already been read.
void AcceptWebSocketSession(Loop& loop, std::unique_ptr<Transport> transport,
                            std::unique_ptr<Seat> seat, const ServerLimits& limits,
                            const Fields& headers, std::shared_ptr<const WebSocketHandler> handler);

// `ended` gets the reason, whether or not the WebSocket ever opened.
void OpenWebSocketSession(Loop& loop, std::unique_ptr<Transport> transport, const Url& url,
                          std::shared_ptr<const WebSocketHandler> handler,
                          std::function<void(error_code)> ended);

}  // namespace vtr::http
