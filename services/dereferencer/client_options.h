#pragma once

#include "lib/base/text.h"
#include "lib/config/settings.h"
#include "lib/http/client.h"

namespace vtr::dereferencer {

// How strangers' documents are fetched under these settings.
inline Result<http::ClientOptions> ClientOptionsOf(const config::Settings& settings) {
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

}  // namespace vtr::dereferencer
