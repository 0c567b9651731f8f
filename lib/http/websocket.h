#pragma once

#include <absl/time/time.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "lib/base/result.h"

namespace vtr::http {

// One end of a WebSocket. Safe from any thread, and after the connection or its server has gone.
class WebSocket {
 public:
  virtual ~WebSocket() = default;

  // Queues a text message. False once the connection is closing. A peer so slow that the queue
  // passes `max_queued_bytes` is disconnected.
  virtual bool Send(std::string text) = 0;

  // Closes after what is already queued.
  virtual void Close(uint16_t code, std::string reason) = 0;
  // Throws the queue away, so that the close follows the message that is being written.
  virtual void CloseNow(uint16_t code, std::string reason) = 0;

  // What waits behind the message that is being written.
  virtual size_t queued_bytes() = 0;

  // Runs `task` later, in turn with the handler's callbacks; never after on_close.
  virtual void Post(std::function<void()> task) = 0;
};

// The callbacks of one connection run one at a time on its thread, so they must not block. Any may
// be empty. An exception from one ends the connection.
struct WebSocketHandler {
  // The one to name in the handshake, if any.
  std::string subprotocol;
  std::function<void(const std::shared_ptr<WebSocket>&)> on_open;
  std::function<void(const std::shared_ptr<WebSocket>&, std::string message)> on_message;
  // Follows each on_open once, however the connection ends.
  std::function<void()> on_close;
  // The last queued message has been written.
  std::function<void()> on_drain;
  // Comes twice a second or more. `stalled` is how long the message that is being written has
  // waited for the peer. After a minute of that, the connection is cut.
  std::function<void(absl::Duration stalled)> on_tick;

  size_t max_message_bytes = size_t{1} << 20;
  size_t max_queued_bytes = size_t{4} << 20;
};

struct WebSocketClientOptions {
  // ws or wss. There is no address guard: this is for configured peers.
  std::string url;
  std::string extra_ca_file;
  // As in ClientOptions.
  std::string proxy;
  std::vector<std::string> no_proxy;
  // The pause before connecting again doubles from the first to the second.
  absl::Duration least_pause = absl::Milliseconds(250);
  absl::Duration longest_pause = absl::Seconds(30);
};

// Keeps a WebSocket open on a thread of its own: it answers pings, notices a silent peer, and
// connects again whenever the connection fails or ends.
class WebSocketClient {
 public:
  // Fails only for bad options. The handler serves every connection in turn.
  static Result<std::unique_ptr<WebSocketClient>> Start(WebSocketClientOptions options,
                                                        WebSocketHandler handler);

  // Returns promptly, and no callback runs afterwards.
  virtual ~WebSocketClient() = default;
};

}  // namespace vtr::http
