#pragma once

#include <algorithm>
#include <thread>

#include "lib/base/text.h"
#include "lib/config/settings.h"
#include "lib/http/client.h"
#include "lib/http/server.h"

namespace vtr::config {

// How strangers' documents are fetched under these settings.
inline Result<http::ClientOptions> ClientOptionsOf(const Settings& settings) {
  http::ClientOptions options{.connect_to = settings.fetch_connect_to,
                              .proxy = settings.outbound_proxy,
                              .no_proxy = settings.outbound_no_proxy,
                              .proxy_resolves = settings.outbound_proxy_resolves,
                              .extra_ca_file = settings.extra_ca_file,
                              .tls_groups = Join(settings.fetch_tls_groups, ":")};
  for (const std::string& text : settings.fetch_allow_cidrs) {
    ASSIGN_OR_RETURN(const http::Cidr cidr, http::ParseCidr(text));
    options.allow_cidrs.push_back(cidr);
  }
  return options;
}

// How clients are served on HOST and PORT.
inline http::ServerOptions ServerOptionsOf(const Settings& settings) {
  http::ServerOptions options{
      .host = settings.host,
      .port = settings.port,
      .threads = std::clamp(static_cast<int>(std::thread::hardware_concurrency()) - 1, 1, 8),
      .limits = {.connections = settings.max_connections,
                 .request_timeout = settings.request_timeout,
                 .idle_timeout = settings.idle_timeout}};
  if (!settings.tls_key.empty()) options.tls = {settings.tls_certificate, settings.tls_key};
  return options;
}

}  // namespace vtr::config
