#pragma once

#include <absl/time/time.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "lib/base/result.h"
#include "lib/http/certificate.h"
#include "lib/http/message.h"

namespace vtr::http {

struct ServerLimits {
  // Past these the answers are 431 and 413. The first includes the request line.
  size_t header_bytes = size_t{64} << 10;
  size_t body_bytes = size_t{1} << 20;
  // Shrinks to fit the open-file limit. WebSockets may take three quarters. A further client takes
  // the place of one that has sent no whole request for `evict_after`, or else gets 503.
  size_t connections = 10'000;
  // For a request to arrive whole once it has begun (408), and for a reply to be taken.
  absl::Duration request_timeout = absl::Seconds(30);
  // Between requests, and for a WebSocket that answers no ping. Longer than the minute for which
  // load balancers keep a connection.
  absl::Duration idle_timeout = absl::Seconds(75);
  // For a new connection to begin a request, and for a request's headers to arrive (408). It is
  // never longer than `request_timeout`.
  absl::Duration header_timeout = absl::Seconds(10);
  absl::Duration evict_after = absl::Seconds(1);
  // Of all the requests that are arriving or being handled, and of all the replies not yet taken.
  // Past these a large message gets 503. Those of 16 KiB or less are not counted.
  size_t buffered_request_bytes = size_t{64} << 20;
  size_t buffered_reply_bytes = size_t{256} << 20;
};

struct ServerOptions {
  // An address or a name.
  std::string host = "127.0.0.1";
  // 0 is any free port.
  uint16_t port = 0;
  int threads = 1;
  std::optional<TlsIdentity> tls;
  ServerLimits limits;
};

// Sends the reply. It may be copied, and called later from any thread, even after the server has
// gone. Only the first call counts; if the last copy is dropped uncalled, the answer is 500.
using Responder = std::function<void(Response)>;

// Runs on the server's threads, each of which serves many connections, so slow work belongs
// elsewhere. An exception is logged and answered with 500.
using Handler = std::function<void(Request, Responder)>;

// An HTTP/1.1 and WebSocket server.
class Server {
 public:
  // It is listening on return. Fails when the address cannot be bound or the TLS identity is bad.
  static Result<std::unique_ptr<Server>> Start(ServerOptions options, Handler handler);

  // Closes every connection and waits for the handlers that are running.
  virtual ~Server() = default;

  virtual uint16_t port() const = 0;

  // Stops accepting, closes idle connections and WebSockets (1001), and answers the requests that
  // have begun. Returns once the last connection has ended, or at `deadline`. Not for a handler.
  virtual void Drain(absl::Time deadline) = 0;
};

}  // namespace vtr::http
