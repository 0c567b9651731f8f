#include "cli/commands.h"

#include <filesystem>
#include <thread>

#include "cli/supervisor/private_postgres.h"
#include "cli/supervisor/supervisor.h"
#include "cli/tools/tools.h"
#include "lib/base/log.h"

namespace vtr::cli {
namespace {

void LogNotices(const config::Settings& settings) {
  for (const std::string& notice : settings.notices) log::Warn("{}", notice);
}

// Lets the line that reports a bad setting take the format that LOG_FORMAT asks for.
log::Format EarlyLogFormat(const config::Environment& environment) {
  const auto given = environment.find("LOG_FORMAT");
  if (given == environment.end()) return log::Format::kAuto;
  const Result<config::Settings> settings = config::LoadSettings({*given});
  return settings.ok() ? settings->log_format : log::Format::kAuto;
}

// The gateway's metrics are on PORT. The others get consecutive ports.
Status SpreadMetricsPorts(uint16_t first, std::vector<supervisor::Child>& children) {
  if (first == 0) return {};
  int port = first;
  for (supervisor::Child& child : children) {
    if (child.name == "gateway") continue;
    if (port > UINT16_MAX) {
      return Fail(Code::kInvalid, "METRICS_PORT {} is too high: the next two are needed too",
                  first);
    }
    child.environment["METRICS_PORT"] = std::to_string(port++);
  }
  return {};
}

}  // namespace

Result<config::Settings> Configure(const Invocation& invocation,
                                   const config::Environment& overrides) {
  config::Environment environment = overrides;
  environment.merge(config::ReadEnvironment());
  log::Configure(invocation.command, log::Level::kInfo, EarlyLogFormat(environment));
  ASSIGN_OR_RETURN(config::Settings settings,
                   config::LoadSettings(environment, invocation.config_file));
  log::Configure(invocation.command, settings.log_level, settings.log_format, settings.secrets);
  return settings;
}

Status RunService(const Invocation& invocation, Service service) {
  ASSIGN_OR_RETURN(const config::Settings settings, Configure(invocation));
  if (invocation.command != "call-verifier") RETURN_IF_ERROR(config::RequireDatabase(settings));
  // The others learn of the network from the ingestor, which also speaks for them all.
  if (invocation.command == "ingestor") {
    RETURN_IF_ERROR(config::RequireNetwork(settings));
    LogNotices(settings);
  }
  return service(settings, invocation.stop);
}

Status RunAll(const Invocation& invocation, const config::Environment& overrides) {
  ASSIGN_OR_RETURN(const config::Settings settings, Configure(invocation, overrides));
  RETURN_IF_ERROR(config::RequireNetwork(settings));

  config::Environment environment = overrides;
  std::unique_ptr<supervisor::PrivatePostgres> postgres;
  if (settings.database_url.empty()) {
    log::Info("no database is configured: starting a private one in {}", settings.data_dir);
    ASSIGN_OR_RETURN(postgres,
                     supervisor::PrivatePostgres::Start(settings.data_dir, invocation.stop));
    environment["DATABASE_URL"] = postgres->url();
    // No other machine can join, and this one's name may not resolve, as in some containers.
    environment["BUS_ADVERTISE_HOST"] = tools::LocalAddress(settings.host);
  }

  std::error_code error;
  const std::string program = std::filesystem::read_symlink("/proc/self/exe", error);
  if (error) return Fail(Code::kNotFound, "cannot find this program's file: {}", error.message());
  std::vector<supervisor::Child> children;
  for (const char* name : {"ingestor", "dereferencer", "evaluator", "gateway"}) {
    supervisor::Child& child =
        children.emplace_back(name, std::vector<std::string>{program, name}, environment);
    if (!invocation.config_file.empty()) child.argv.push_back("--config=" + invocation.config_file);
  }
  RETURN_IF_ERROR(SpreadMetricsPorts(settings.metrics_port, children));
  const std::jthread bar(
      [&](const std::stop_token& stop) { tools::DrawFirstSync(settings, stop); });
  return supervisor::Supervise(children, invocation.stop);
}

}  // namespace vtr::cli
