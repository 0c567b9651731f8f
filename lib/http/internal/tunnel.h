#pragma once

#include <functional>

#include "lib/http/internal/transport.h"
#include "lib/http/proxy.h"
#include "lib/http/url.h"

namespace vtr::http {

// Asks the proxy, to which `socket` is connected, for a tunnel to the URL's host. The socket must
// last until `done` has run; closing it ends the wait.
void OpenTunnel(Socket& socket, const Proxy& proxy, const Url& url,
                std::function<void(Status)> done);

}  // namespace vtr::http
