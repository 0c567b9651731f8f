#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <thread>

#include "cli/commands.h"
#include "lib/base/encoding.h"
#include "lib/base/stop.h"
#include "lib/http/client.h"
#include "lib/metrics/monitor.h"
#include "sandbox/node.h"

namespace vtr::cli {
namespace {

// The demo starts a new chain each time, so its database must be new each time too.
class ScratchFolder {
 public:
  static Result<std::unique_ptr<ScratchFolder>> Make() {
    std::error_code error;
    std::string path = std::filesystem::temp_directory_path(error) / "vtr-demo-XXXXXX";
    if (error || mkdtemp(path.data()) == nullptr) {
      return Fail(Code::kUnavailable, "cannot make a temporary folder: check TMPDIR");
    }
    return std::make_unique<ScratchFolder>(std::move(path));
  }

  explicit ScratchFolder(std::string path) : path_(std::move(path)) {}
  ScratchFolder(const ScratchFolder&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  const std::string& path() const { return path_; }

 private:
  const std::string path_;
};

// A real database, network or proxy in the environment must not be touched by the demo, and its
// printed URLs are plain.
config::Environment BlankOutsideSettings() {
  config::Environment blanks;
  for (const auto& [name, value] : config::ReadEnvironment()) {
    for (const char* prefix :
         {"DATABASE_URL", "POSTGRES_", "INDEXER_API", "VPR_", "ECS_", "EXTRA_CA_FILE",
          "FETCH_ALLOW_CIDRS", "FETCH_CONNECT_TO", "OUTBOUND_", "TLS_"}) {
      if (name.starts_with(prefix)) blanks[name] = "";
    }
  }
  return blanks;
}

void PrintCast(const sandbox::Node& demo) {
  if (demo.cast().empty()) return;
  fmt::print("\nThe sandbox network:\n\n");
  for (const sandbox::CastMember& member : demo.cast()) {
    fmt::print("  {:<9}  {}\n             {}\n", member.verdict, member.description, member.did);
  }
}

// Whether the gateway knows a DID that only this sandbox has.
bool AwaitFirstVerdict(const std::string& resolve_url, const std::stop_token& stop) {
  const auto client = http::Client::Create({.https_only = false, .guard_addresses = false});
  while (client.ok() && Sleep(absl::Milliseconds(100), stop)) {
    const auto reply = (*client)->Get({.url = resolve_url}, stop);
    if (reply.ok() && reply->status == 200) return true;
  }
  return false;
}

void Welcome(const sandbox::Node& demo, const config::Settings& settings,
             const std::stop_token& stop) {
  const std::string trusted = demo.DidOf("little-wrens");
  const std::string forged = demo.DidOf("havn-login");
  const std::string gateway = tools::LocalUrl(settings.host, settings.port);
  const auto resolve_url = [&](const std::string& did) {
    return fmt::format("{}/v1/trust/resolve?did={}", gateway, PercentEncode(did));
  };
  if (!AwaitFirstVerdict(resolve_url(trusted), stop)) return;

  PrintCast(demo);
  fmt::print(R"(
The demo is running. Ctrl-C stops it and deletes its data.

  Explorer         {0}/
  REST             {0}/v1/trust/resolve, described at {0}/docs
  GraphQL          {0}/graphql, with an editor at {0}/graphiql
  gRPC             port {4}
  Health           {0}/v1/health
  Sandbox Indexer  {1}

Try a trusted service, and a forged one:

  curl '{2}&detail=summary'
  curl '{3}'

Ask why the forged one is not trusted, first of the resolver and then without it:

  {5} resolve {6} --explain --server {0}
  {5} check {6} --config {7}

)",
             gateway, demo.indexer_url(), resolve_url(trusted), resolve_url(forged),
             settings.grpc_port, program_invocation_name, forged, demo.settings_file());
  std::fflush(stdout);
}

}  // namespace

Status RunDemo(const Invocation& invocation) {
  if (!invocation.config_file.empty()) {
    return Fail(Code::kInvalid, "the demo brings its own network and database: leave out --config");
  }
  config::Environment overrides = BlankOutsideSettings();
  // Blocks keep coming, and a line for each would scroll the instructions away.
  if (std::getenv("LOG_LEVEL") == nullptr) overrides["LOG_LEVEL"] = "warn";
  ASSIGN_OR_RETURN(const config::Settings settings, Configure(invocation, overrides));
  if (settings.port == 0)
    return Fail(Code::kInvalid, "the demo prints its URL, so PORT cannot be 0");

  ASSIGN_OR_RETURN(const auto folder, ScratchFolder::Make());
  ASSIGN_OR_RETURN(const auto demo,
                   sandbox::Node::Start(folder->path(), {.version = invocation.dialect}));
  for (const auto& [name, value] : demo->Settings()) overrides[name] = value;
  overrides["DATA_DIR"] = folder->path() + "/data";

  fmt::print("Starting a sandbox network, PostgreSQL and the four services...\n");
  std::fflush(stdout);
  const std::jthread welcome([&](const std::stop_token& stop) { Welcome(*demo, settings, stop); });
  return RunAll(invocation, overrides);
}

Status RunSandbox(const Invocation& invocation) {
  ASSIGN_OR_RETURN(const config::Settings settings, Configure(invocation));
  std::error_code error;
  const std::string folder = std::filesystem::absolute(settings.data_dir, error) / "sandbox";
  if (!error) std::filesystem::create_directories(folder, error);
  if (error) {
    return Fail(Code::kInvalid, "cannot make {}: {}; set DATA_DIR to a folder that you can write",
                folder, error.message());
  }
  ASSIGN_OR_RETURN(
      const auto demo,
      sandbox::Node::Start(
          folder, {.host = settings.host,
                   .web_port = invocation.web_port,
                   .indexer_port = invocation.indexer_port,
                   .version = invocation.dialect,
                   .scenario = invocation.scenario,
                   .block_time = absl::Milliseconds(std::llround(invocation.block_seconds * 1000)),
                   .reset = invocation.reset}));
  // It comes last, so that being healthy means that the whole cast is there.
  ASSIGN_OR_RETURN(const auto monitor, metrics::Monitor::Start(settings.host, settings.metrics_port,
                                                               [] { return Status(); }));
  PrintCast(*demo);
  fmt::print("\nA resolver that reaches it at 127.0.0.1 follows it with:\n\n");
  for (const auto& [name, value] : demo->Settings()) fmt::print("  export {}='{}'\n", name, value);
  fmt::print("\nor with --config {}\nThe sandbox is ready: see `vtr sandbox tx --help`.\n",
             demo->settings_file());
  std::fflush(stdout);
  while (Sleep(absl::Hours(1), invocation.stop)) {
  }
  return {};
}

}  // namespace vtr::cli
