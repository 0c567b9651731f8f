#pragma once

#include <absl/time/time.h>

#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/http/cidr.h"
#include "lib/http/fields.h"

namespace vtr::http {

inline constexpr int kMostRedirects = 5;

// The defaults are those for fetching from strangers.
struct ClientOptions {
  bool https_only = true;
  // Dial only public addresses and those in `allow_cidrs`.
  bool guard_addresses = true;
  std::vector<Cidr> allow_cidrs;
  // Each is HOST:PORT:ADDRESS:PORT, as for curl's --connect-to; the first that matches is used. The
  // certificate must still be the URL's host's, and the guard applies to what is dialled.
  std::vector<std::string> connect_to;
  // A proxy to tunnel through and the exceptions to it, as for Proxy::Parse; empty for none. Its
  // own address is not guarded. A host's is: the proxy is asked for an address that was checked.
  std::string proxy;
  std::vector<std::string> no_proxy;
  // Hands Internet names to the proxy, which must then do the guarding. Addresses, and names such
  // as "localhost", are still checked here.
  bool proxy_resolves = false;
  // PEM certificates to trust besides the system's.
  std::string extra_ca_file;
  // Requests in progress; the rest wait their turn. The total shrinks to fit the open-file limit.
  size_t connections_per_host = 16;
  size_t connections = 512;
  // The key exchanges to offer, best first, as in "X25519:P-256:P-384". Empty leaves that to the
  // system's OpenSSL settings. Where those put P-384 first, a handshake costs over twice as much.
  std::string tls_groups;
};

struct ClientRequest {
  std::string url;
  // Sent again after each redirect.
  Fields headers;
  // For the whole exchange, redirects included, but not for time spent waiting for a turn.
  absl::Duration timeout = absl::Seconds(10);
  // Ends the request wherever it is.
  absl::Time deadline = absl::InfiniteFuture();
  // Of the body, after decompression.
  size_t max_bytes = size_t{8} << 20;
  // Makes it a POST.
  std::optional<std::string> body;
};

struct ClientResponse {
  int status = 0;
  Fields headers;
  std::string body;

  std::optional<std::string_view> header(std::string_view name) const {
    return FindHeader(headers, name);
  }
};

// Runs many requests at once on a thread of its own, over connections that it keeps alive. It
// verifies certificates and ignores the environment's proxy variables. Safe from any thread.
//
// A reply of any status is a ClientResponse. The errors name the cause but not the URL:
//   kUnavailable    a time-out, or a failed name lookup, connection or tunnel;
//   kLimitExceeded  a body past `max_bytes`, or oversized headers;
//   kInvalid        a refused URL, address, certificate or redirect, or a reply that is not HTTP.
class Client {
 public:
  using Callback = std::function<void(Result<ClientResponse>)>;

  // Fails when `extra_ca_file` holds no certificate, or `proxy` is malformed.
  static Result<std::unique_ptr<Client>> Create(ClientOptions options);

  // Returns promptly. Requests still open are dropped, and their callbacks are never called.
  virtual ~Client() = default;

  // Calls `done` once, on the client's thread. It may call Fetch, but must not block or throw.
  virtual void Fetch(ClientRequest request, Callback done) = 0;

  // Waits for the result; a stop ends the wait with kUnavailable. Not for use in a callback.
  Result<ClientResponse> Get(ClientRequest request, const std::stop_token& stop = {});
};

}  // namespace vtr::http
