#include "lib/config/table.h"

#include <algorithm>

#include "lib/config/addresses.h"
#include "lib/config/files.h"
#include "lib/config/values.h"
#include "lib/http/proxy.h"

namespace vtr::config {
namespace {

template <typename T, typename Reader>
Apply Field(T Settings::* field, Reader read) {
  return [=](const Given& given, Draft& draft) -> Status {
    ASSIGN_OR_RETURN(draft.settings.*field, read(given));
    return {};
  };
}

template <typename T, typename Reader>
Apply Field(T CallPolicy::* field, Reader read) {
  return [=](const Given& given, Draft& draft) -> Status {
    ASSIGN_OR_RETURN(draft.settings.calls.*field, read(given));
    return {};
  };
}

Status ApplySchemaFolder(const Given& given, Draft& draft) {
  ASSIGN_OR_RETURN(draft.settings.calls.schema_folder, ReadPath(given, draft.home));
  return {};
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

Apply DatabaseFile(const char* keyword, decltype(&ReadPath) read) {
  return [=](const Given& given, Draft& draft) -> Status {
    ASSIGN_OR_RETURN(draft.database[keyword], read(given, draft.home));
    return {};
  };
}

Status ApplyProxy(const Given& given, Draft& draft) {
  draft.settings.outbound_proxy = given.Verbatim();
  const Result<http::Proxy> proxy = http::Proxy::Parse(draft.settings.outbound_proxy);
  if (!proxy.ok()) return given.Refuse(proxy.error().message);
  std::ranges::copy(proxy->secrets(), std::back_inserter(draft.settings.secrets));
  return {};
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

}  // namespace

std::vector<Setting> AllSettings() {
  using S = Settings;
  return {
      {{.name = "DATABASE_URL", .file = "DATABASE_URL_FILE"},
       Field(&S::database_url, ReadDatabaseUrl)},
      {{"POSTGRES_HOST"}, DatabaseParameter("host", ReadDatabaseHost)},
      {{"POSTGRES_PORT"}, DatabaseParameter("port", ReadDatabasePort)},
      {{"POSTGRES_USER"}, DatabaseParameter("user", ReadDatabaseName)},
      {{.name = "POSTGRES_PASSWORD", .file = "POSTGRES_PASSWORD_FILE"},
       DatabaseParameter("password", ReadPassword)},
      {{"POSTGRES_DB"}, DatabaseParameter("dbname", ReadDatabaseName)},
      {{"POSTGRES_SSLMODE"}, DatabaseParameter("sslmode", ReadSslMode)},
      {{"POSTGRES_SSLROOTCERT"}, DatabaseFile("sslrootcert", ReadCaFile)},
      {{"POSTGRES_SSLCERT"}, DatabaseFile("sslcert", ReadPath)},
      {{"POSTGRES_SSLKEY"}, DatabaseFile("sslkey", ReadPath)},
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
      {{"RECONCILE_INTERVAL"}, Field(&S::reconcile_interval, ReadDuration)},

      {{"FETCH_TIMEOUT"}, Field(&S::fetch_timeout, ReadInterval)},
      {{"EXTRA_CA_FILE"}, PathField(&S::extra_ca_file, ReadCaFile)},
      {{"FETCH_ALLOW_CIDRS"}, Field(&S::fetch_allow_cidrs, ReadCidrs)},
      {{"FETCH_CONNECT_TO"}, Field(&S::fetch_connect_to, ReadDetours)},
      {{"FETCH_TLS_GROUPS"}, Field(&S::fetch_tls_groups, ReadTlsGroups)},
      {{.name = "OUTBOUND_PROXY", .file = "OUTBOUND_PROXY_FILE"}, ApplyProxy},
      {{"OUTBOUND_NO_PROXY"}, Field(&S::outbound_no_proxy, ReadProxyExceptions)},
      {{"OUTBOUND_PROXY_RESOLVES"}, Field(&S::outbound_proxy_resolves, ReadFlag)},

      {{"HOST"}, Field(&S::host, ReadHost)},
      {{"PORT"}, Field(&S::port, ReadPort)},
      {{"GRPC_PORT"}, Field(&S::grpc_port, ReadPort)},
      {{"BUS_PORT"}, Field(&S::bus_port, ReadPort)},
      {{"BUS_ADVERTISE_HOST"}, Field(&S::bus_advertise_host, ReadHost)},
      {{"METRICS_PORT"}, Field(&S::metrics_port, ReadPort)},
      {{"LOG_LEVEL"}, Field(&S::log_level, ReadLogLevel)},
      {{"LOG_FORMAT"}, Field(&S::log_format, ReadLogFormat)},

      {{"TLS_CERT_FILE"}},
      {{"TLS_KEY_FILE"}},
      {{"MAX_CONNECTIONS"}, Field(&S::max_connections, ReadCount)},
      {{"CACHE_MEGABYTES"}, Field(&S::cache_megabytes, ReadCount)},
      {{"REQUEST_TIMEOUT"}, Field(&S::request_timeout, ReadInterval)},
      {{"IDLE_TIMEOUT"}, Field(&S::idle_timeout, ReadInterval)},
      {{.name = "REFRESH_TOKEN", .file = "REFRESH_TOKEN_FILE"},
       Field(&S::refresh_token, ReadToken)},
      {{"REFRESH_RATE"}, Field(&S::refresh_rate, ReadCount)},

      {{"UNSIGNED_CLAIMS"}, Rejection(&S::reject_unsigned_claims, "report")},
      {{"WEBVH_LEGACY_LOGS"}, Rejection(&S::reject_legacy_logs, "accept")},
      {{"REVOKED_ISSUER_CREDENTIALS"}, Rejection(&S::reject_revoked_issuer_credentials, "keep")},

      {{"VVP_TRUSTED_ROOT_AIDS"}, Field(&CallPolicy::trusted_roots, ReadAids)},
      {{"VVP_WITNESS_URLS"}, Field(&CallPolicy::witnesses, ReadWitnessUrls)},
      {{"VVP_CLOCK_SKEW"}, Field(&CallPolicy::clock_skew, ReadDuration)},
      {{"VVP_MAX_PASSPORT_VALIDITY"}, Field(&CallPolicy::longest_life, ReadInterval)},
      {{"VVP_REPLAY_WINDOW"}, Field(&CallPolicy::replay_window, ReadDuration)},
      {{"VVP_REQUIRE_EXP_AND_TYP"}, Field(&CallPolicy::requires_exp_and_typ, ReadFlag)},
      {{"VVP_CONTEXT_REQUIRED"}, Field(&CallPolicy::requires_context, ReadFlag)},
      {{"VVP_ACCEPTED_GOALS"}, Field(&CallPolicy::accepted_goals, ReadWords)},
      {{"VVP_REJECT_UNKNOWN_GOALS"}, Field(&CallPolicy::rejects_unknown_goals, ReadFlag)},
      {{"VVP_ENFORCE_VETTER_CONSTRAINTS"}, Field(&CallPolicy::enforces_vetters, ReadFlag)},
      {{"VVP_IGNORE_VALIDITY_WINDOWS"}, Field(&CallPolicy::ignores_validity_windows, ReadFlag)},
      {{"VVP_IGNORE_PLACES"}, Field(&CallPolicy::ignores_places, ReadFlag)},
      {{"VVP_DOSSIER_IS_CURRENT"}, Field(&CallPolicy::takes_dossier_as_current, ReadFlag)},
      {{"VVP_FETCH_TIMEOUT"}, Field(&CallPolicy::fetch_timeout, ReadInterval)},
      {{"VVP_KEY_STATE_TTL"}, Field(&CallPolicy::key_state_ttl, ReadDuration)},
      {{"VVP_REVOCATION_TTL"}, Field(&CallPolicy::revocation_ttl, ReadDuration)},
      {{"VVP_SCHEMA_DIR"}, ApplySchemaFolder},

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

}  // namespace vtr::config
