#include "lib/config/settings.h"

#include <unistd.h>

#include <algorithm>

#include "lib/config/files.h"
#include "lib/config/table.h"

namespace vtr::config {
namespace {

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
    return;
  }
  const auto names_database = [](const auto& item) {
    return item.first.starts_with("POSTGRES_") && !item.first.starts_with("POSTGRES_SSL");
  };
  if (std::erase_if(givens, names_database) > 0) {
    notices.emplace_back(
        "the POSTGRES_* settings other than POSTGRES_SSL* are ignored: DATABASE_URL is set");
  }
}

Status SettleTls(const Givens& givens, Draft& draft) {
  // libpq reads these two itself, but would complain only at each connection.
  RETURN_IF_ERROR(ReadIdentity(givens, "POSTGRES_SSLCERT", "POSTGRES_SSLKEY", draft.home));
  ASSIGN_OR_RETURN(http::TlsIdentity identity,
                   ReadIdentity(givens, "TLS_CERT_FILE", "TLS_KEY_FILE", draft.home));
  draft.settings.tls_certificate = std::move(identity.certificate);
  draft.settings.tls_key = std::move(identity.private_key);
  return {};
}

void ListSecrets(Settings& settings) {
  std::vector<std::string>& secrets = settings.secrets;
  std::ranges::copy(PasswordsIn(settings.database_url), std::back_inserter(secrets));
  secrets.push_back(settings.refresh_token);
  std::erase(secrets, "");
  std::ranges::sort(secrets);
  secrets.erase(std::ranges::unique(secrets).begin(), secrets.end());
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
    if (apply && givens.contains(names.name)) RETURN_IF_ERROR(apply(givens.at(names.name), draft));
  }
  Settings& settings = draft.settings;
  ASSIGN_OR_RETURN(settings.database_url, ConnectionString(settings.database_url, draft.database));
  RETURN_IF_ERROR(SettleTls(givens, draft));
  RETURN_IF_ERROR(SettleListeners(givens, settings));
  ListSecrets(settings);
  return std::move(settings);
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
