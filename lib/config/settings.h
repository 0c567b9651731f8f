#pragma once

#include <absl/time/time.h>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "lib/base/log.h"
#include "lib/base/result.h"
#include "lib/config/calls.h"

namespace vtr::config {

// A Verifiable Public Registry to follow.
struct Registry {
  // "vpr:verana:…". Empty when INDEXER_API stands alone, and the Indexer must be asked.
  std::string id;
  // At least one, with no trailing slash or "/verana". Later ones are fallbacks.
  std::vector<std::string> base_urls;
  bool production = false;
  // Of its Indexers' API: 1 or 4, or 0 when they must be asked.
  int version = 0;

  bool operator==(const Registry&) const = default;
};

// An ecosystem that is trusted to provide the Essential Credential Schemas.
struct EcsEcosystem {
  std::string did;
  // The id of the registry that it is trusted on; empty for any.
  std::string registry;

  bool operator==(const EcsEcosystem&) const = default;
};

// Everything that an operator can set; docs/settings.md describes each.
struct Settings {
  // A libpq connection string or URL; empty when none is configured. It may hold a password.
  std::string database_url;

  std::vector<Registry> registries;  // The primary one first.
  std::vector<EcsEcosystem> ecs_ecosystems;

  absl::Duration poll_interval = absl::Seconds(5);
  absl::Duration cache_ttl = absl::Hours(24);
  absl::Duration trust_ttl = absl::Hours(1);
  absl::Duration retry_window = absl::Hours(7 * 24);
  absl::Duration retry_interval = absl::Hours(24);
  absl::Duration fetch_timeout = absl::Seconds(10);
  absl::Duration history_retention = absl::Hours(30 * 24);
  absl::Duration reconcile_interval = absl::Hours(1);  // Zero is never.

  // Hosts are names or addresses, IPv6 ones without brackets. Port 0 is any free port.
  std::string host = "127.0.0.1";
  uint16_t port = 3000;
  uint16_t grpc_port = 50051;
  uint16_t bus_port = 0;
  std::string bus_advertise_host = "127.0.0.1";
  uint16_t metrics_port = 0;

  // For the gateway's listeners.
  std::string tls_certificate;  // PEM text, like the key. Both are empty, or they are a pair.
  std::string tls_key;
  size_t max_connections = 10'000;
  size_t cache_megabytes = 256;
  absl::Duration request_timeout = absl::Seconds(30);
  absl::Duration idle_timeout = absl::Seconds(75);
  std::string refresh_token;  // Empty when none is needed.
  int refresh_rate = 1200;    // Requests a minute, for each gateway. At least 1.

  log::Level log_level = log::Level::kInfo;
  log::Format log_format = log::Format::kAuto;
  std::string extra_ca_file;                   // Empty for none.
  std::vector<std::string> fetch_allow_cidrs;  // Each is "address/bits".
  std::vector<std::string> fetch_connect_to;   // Each is "HOST:PORT:ADDRESS:PORT".
  std::vector<std::string> fetch_tls_groups;   // Empty for the system's.
  std::string outbound_proxy;                  // As for http::Proxy; empty for none.
  std::vector<std::string> outbound_no_proxy;  // Each is a domain or "address/bits".
  bool outbound_proxy_resolves = false;
  std::string data_dir;

  bool reject_unsigned_claims = false;
  bool reject_legacy_logs = false;
  bool reject_revoked_issuer_credentials = false;

  CallPolicy calls;

  // The passwords and tokens among the above, in each spelling. They must never be logged.
  std::vector<std::string> secrets;

  // What was given but has no effect, in sentences for the log.
  std::vector<std::string> notices;
};

using Environment = std::map<std::string, std::string>;

// This process's environment variables.
Environment ReadEnvironment();

// Reads the JSON file at `config_file`, unless that is empty, and then `environment`, which wins.
// A bad value fails with a message that names the setting and the cure, and never a password.
Result<Settings> LoadSettings(const Environment& environment, const std::string& config_file = "");

// Fails, saying what to set, unless there is a registry and an ECS ecosystem.
Status RequireNetwork(const Settings& settings);

// Fails, saying what to set, unless there is a database.
Status RequireDatabase(const Settings& settings);

}  // namespace vtr::config
