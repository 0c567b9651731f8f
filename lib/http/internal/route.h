#pragma once

#include <optional>

#include "lib/http/client.h"
#include "lib/http/internal/fetch_queue.h"
#include "lib/http/proxy.h"

// Where the client may connect, and by which way.
namespace vtr::http {

// Whether the address guard lets `address` through.
bool MayDial(const Address& address, const ClientOptions& options);

enum class Route {
  kDirect,
  // Comes before a guarded tunnel, since the proxy would not check the address. It begins as a
  // direct request does, and so meets the same rules, but notes each address in place of dialling.
  kLookUp,
  kTunnel,
};

// For the next transfer of `job`.
Route ChooseRoute(const Job& job, const ClientOptions& options, const std::optional<Proxy>& proxy);

}  // namespace vtr::http
