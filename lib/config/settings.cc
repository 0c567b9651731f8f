#include "lib/config/settings.h"

#include <unistd.h>

#include <algorithm>
#include <functional>

#include "lib/config/database.h"
#include "lib/config/network.h"
#include "lib/config/sources.h"
#include "lib/config/values.h"

namespace vtr::config {
namespace {

// The settings so far, with what is needed only on the way.
struct Draft {
  Settings settings;
  std::string home;
  RegistryList listed;
  std::map<std::string, std::string> database;  // By libpq's keywords.
};

using Apply = std::function<Status(const Given&, Draft&)>;

template <typename T, typename Reader>
Apply Field(T Settings::* field, Reader read) {
  return [=](const Given& given, Draft& draft) -> Status {
    ASSIGN_OR_RETURN(draft.settings.*field, read(given));
    return {};
  };
}

Apply Rejection(bool Settings::* field, std::string_view lenient_word) {
  return Field(field, [=](const Given& given) { return ReadRejection(given, lenient_word); });
}

Apply PathField(std::string Settings::* field, decltype(&ReadPath) read) {
  return [=](const Given& given, Draft& draft) -> Status {
    ASSIGN_OR_RETURN(draft.settings.*field, read(given, draft.home));
    return {};
  };
}

Apply DatabaseParameter(const char* keyword, Result<std::string> (*read)(const Given&)) {
  return [=](const Given& given, Draft& draft) -> Status {
    ASSIGN_OR_RETURN(draft.database[keyword], read(given));
    return {};
  };
}

Status ApplyRegistries(const Given& given, Draft& draft) {
  ASSIGN_OR_RETURN(draft.listed, ReadRegistries(given));
  draft.settings.registries = draft.listed.registries;
  return {};
}

Status ApplyIndexer(const Given& given, Draft& draft) {
  return ChoosePrimary(given, draft.settings.registries);
}

Status ApplyEcosystems(const Given& given, Draft& draft) {
  ASSIGN_OR_RETURN(draft.settings.ecs_ecosystems, ReadEcosystems(given, draft.listed));
  for (const auto& [did, registry] : draft.settings.ecs_ecosystems) {
    const std::vector<Registry>& listed = draft.listed.registries;
    if (registry.empty() || listed.empty()) continue;
    if (std::ranges::count(listed, registry, &Registry::id) > 0) continue;
    draft.settings.notices.push_back(fmt::format(
        "the ECS ecosystem {} has no effect: its registry, {}, is not in VPR_REGISTRIES", did,
        registry));
  }
  return {};
}

Status Ignore(const Given& given, Draft& draft) {
  draft.settings.notices.push_back(
      fmt::format("{} is ignored: only the official resolver uses it", given.name));
  return {};
}

struct Setting {
  Names names;
  Apply apply;
};

// Applied in this order. The defaults are in settings.h.
std::vector<Setting> AllSettings() {
  using S = Settings;
  return {
      {{"DATABASE_URL"}, Field(&S::database_url, ReadDatabaseUrl)},
      {{"POSTGRES_HOST"}, DatabaseParameter("host", ReadDatabaseHost)},
      {{"POSTGRES_PORT"}, DatabaseParameter("port", ReadDatabasePort)},
      {{"POSTGRES_USER"}, DatabaseParameter("user", ReadDatabaseName)},
      {{"POSTGRES_PASSWORD"}, DatabaseParameter("password", ReadPassword)},
      {{"POSTGRES_DB"}, DatabaseParameter("dbname", ReadDatabaseName)},
      {{"DATA_DIR"}, PathField(&S::data_dir, ReadPath)},

      {{"VPR_REGISTRIES", "verifiablePublicRegistries"}, ApplyRegistries},
      {{"INDEXER_API"}, ApplyIndexer},
      {{"ECS_ECOSYSTEM_DIDS", "ecsEcosystems"}, ApplyEcosystems},

      {{"POLL_INTERVAL"}, Field(&S::poll_interval, ReadInterval)},
      {{"CACHE_TTL"}, Field(&S::cache_ttl, ReadInterval)},
      {{"TRUST_TTL"}, Field(&S::trust_ttl, ReadInterval)},
      {{"POLL_OBJECT_CACHING_RETRY_DAYS"}, Field(&S::retry_window, ReadDays)},
      {{"RETRY_INTERVAL", "TRUST_TTL_TRANSIENT"}, Field(&S::retry_interval, ReadInterval)},
      {{"HISTORY_RETENTION"}, Field(&S::history_retention, ReadDuration)},

      {{"FETCH_TIMEOUT"}, Field(&S::fetch_timeout, ReadInterval)},
      {{"EXTRA_CA_FILE"}, PathField(&S::extra_ca_file, ReadCaFile)},
      {{"FETCH_ALLOW_CIDRS"}, Field(&S::fetch_allow_cidrs, ReadCidrs)},
      {{"FETCH_CONNECT_TO"}, Field(&S::fetch_connect_to, ReadDetours)},

      {{"HOST"}, Field(&S::host, ReadHost)},
      {{"PORT"}, Field(&S::port, ReadPort)},
      {{"GRPC_PORT"}, Field(&S::grpc_port, ReadPort)},
      {{"BUS_PORT"}, Field(&S::bus_port, ReadPort)},
      {{"BUS_ADVERTISE_HOST"}, Field(&S::bus_advertise_host, ReadHost)},
      {{"METRICS_PORT"}, Field(&S::metrics_port, ReadPort)},
      {{"LOG_LEVEL"}, Field(&S::log_level, ReadLogLevel)},

      {{"UNSIGNED_CLAIMS"}, Rejection(&S::reject_unsigned_claims, "report")},
      {{"WEBVH_LEGACY_LOGS"}, Rejection(&S::reject_legacy_logs, "accept")},
      {{"REVOKED_ISSUER_CREDENTIALS"}, Rejection(&S::reject_revoked_issuer_credentials, "keep")},

      {{"REDIS_URL"}, Ignore},
      {{"INSTANCE_ROLE"}, Ignore},
      {{"ENABLE_POLLING"}, Ignore},
      {{"TRUST_TTL_REFRESH_RATIO"}, Ignore},
      {{"INJECT_DID_ENDPOINT_ENABLED"}, Ignore},
      {{"DISABLE_DIGEST_SRI_VERIFICATION"}, Ignore},
      {{"ECS_DIGEST_SERVICE"}, Ignore},
      {{"ECS_DIGEST_ORG"}, Ignore},
      {{"ECS_DIGEST_PERSONA"}, Ignore},
      {{"ECS_DIGEST_UA"}, Ignore},
  };
}

std::string Variable(const Environment& environment, const std::string& name) {
  return environment.contains(name) ? environment.at(name) : "";
}

std::string DefaultDataDir(const Environment& environment) {
  const std::string state = Variable(environment, "XDG_STATE_HOME");
  if (state.starts_with('/')) return state + "/vtr";
  const std::string home = Variable(environment, "HOME");
  return geteuid() == 0 || home.empty() ? "/var/lib/vtr" : home + "/.local/state/vtr";
}

// The database can be named in two ways. Drops the one that loses before it is read, so that a
// POSTGRES_PORT injected by Kubernetes does no harm beside DATABASE_URL.
void KeepOneDatabase(Givens& givens, std::vector<std::string>& notices) {
  const auto url = givens.find("DATABASE_URL");
  const auto host = givens.find("POSTGRES_HOST");
  if (url == givens.end()) return;
  if (url->second.from_file && host != givens.end() && !host->second.from_file) {
    notices.push_back(fmt::format("{} is ignored: POSTGRES_HOST is set", url->second.name));
    givens.erase(url);
  } else if (std::erase_if(givens,
                           [](auto& item) { return item.first.starts_with("POSTGRES_"); })) {
    notices.emplace_back("the POSTGRES_* settings are ignored: DATABASE_URL is set");
  }
}

Status AssembleDatabase(Draft& draft) {
  if (draft.database.empty()) return {};
  if (!draft.database.contains("host")) {
    return Fail(Code::kInvalid,
                "POSTGRES_HOST is not set, though other POSTGRES_* settings are; set it too, or "
                "unset them");
  }
  draft.settings.database_url = ConnectionString(draft.database);
  return {};
}

bool IsEveryAddress(std::string_view host) { return host.find_first_not_of("0.:") == host.npos; }

std::string MachineName() {
  char name[256] = {};
  return gethostname(name, sizeof name - 1) == 0 ? name : "localhost";
}

Status SettleListeners(const Givens& givens, Settings& settings) {
  if (!givens.contains("BUS_ADVERTISE_HOST")) {
    settings.bus_advertise_host = IsEveryAddress(settings.host) ? MachineName() : settings.host;
  } else if (IsEveryAddress(settings.bus_advertise_host)) {
    return givens.at("BUS_ADVERTISE_HOST").Refuse("it must be a host that other services can dial");
  }
  if (settings.port != 0 && settings.port == settings.grpc_port) {
    return Fail(Code::kInvalid, "PORT and GRPC_PORT are both {}; change one", settings.port);
  }
  return {};
}

}  // namespace

Environment ReadEnvironment() {
  Environment environment;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const size_t equals = text.find('=');
    if (equals != text.npos) environment.emplace(text.substr(0, equals), text.substr(equals + 1));
  }
  return environment;
}

Result<Settings> LoadSettings(const Environment& environment, const std::string& config_file) {
  const std::vector<Setting> table = AllSettings();
  std::vector<Names> known;
  for (const Setting& setting : table) known.push_back(setting.names);
  ASSIGN_OR_RETURN(Givens givens, Gather(known, environment, config_file));

  Draft draft{.settings = {.data_dir = DefaultDataDir(environment)},
              .home = Variable(environment, "HOME")};
  KeepOneDatabase(givens, draft.settings.notices);
  for (const auto& [names, apply] : table) {
    if (givens.contains(names.name)) RETURN_IF_ERROR(apply(givens.at(names.name), draft));
  }
  RETURN_IF_ERROR(AssembleDatabase(draft));
  RETURN_IF_ERROR(SettleListeners(givens, draft.settings));
  return std::move(draft.settings);
}

Status RequireNetwork(const Settings& settings) {
  if (settings.registries.empty()) {
    return Fail(Code::kInvalid,
                "no registry is configured: set INDEXER_API to an Indexer's URL, or list "
                "registries in VPR_REGISTRIES{}",
                settings.ecs_ecosystems.empty() ? "; ECS_ECOSYSTEM_DIDS is needed too" : "");
  }
  if (settings.ecs_ecosystems.empty()) {
    return Fail(Code::kInvalid,
                "ECS_ECOSYSTEM_DIDS is not set: list the DIDs of the ecosystems that you trust for "
                "the Essential Credential Schemas, separated by commas");
  }
  return {};
}

Status RequireDatabase(const Settings& settings) {
  if (!settings.database_url.empty()) return {};
  return Fail(Code::kInvalid,
              "no database is configured: set DATABASE_URL, or POSTGRES_HOST with POSTGRES_USER, "
              "POSTGRES_PASSWORD and POSTGRES_DB; or use `vtr up`, which runs its own");
}

}  // namespace vtr::config
