#include "sandbox/demo.h"

#include <cstdlib>
#include <filesystem>
#include <thread>

#include "cli/commands.h"
#include "lib/base/encoding.h"
#include "lib/base/stop.h"
#include "lib/http/client.h"

namespace vtr::cli {
namespace {

// The sandbox starts a new chain each time, so the demo's database must be new each time too.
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

std::string GatewayUrl(const config::Settings& settings) {
  const bool everywhere = settings.host == "0.0.0.0" || settings.host == "::";
  const std::string host = everywhere ? "127.0.0.1" : settings.host;
  const bool ipv6 = host.find(':') != std::string::npos;
  return fmt::format("http://{}:{}", ipv6 ? "[" + host + "]" : host, settings.port);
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

void Welcome(const sandbox::Demo& demo, const config::Settings& settings,
             const std::stop_token& stop) {
  const std::string gateway = GatewayUrl(settings);
  const auto resolve_url = [&](const std::string& did) {
    return fmt::format("{}/v1/trust/resolve?did={}", gateway, PercentEncode(did));
  };
  if (!AwaitFirstVerdict(resolve_url(demo.trusted_did()), stop)) return;

  fmt::print("\nThe sandbox network:\n\n");
  for (const sandbox::CastMember& member : demo.cast()) {
    fmt::print("  {:<9}  {}\n             {}\n", member.verdict, member.description, member.did);
  }
  fmt::print(R"(
The demo is running. Ctrl-C stops it and deletes its data.

  REST             {0}/v1/trust/resolve
  GraphQL          {0}/graphql
  gRPC             port {4}
  Health           {0}/v1/health
  Sandbox Indexer  {1}

Try a trusted service, and a forged one:

  curl '{2}&detail=summary'
  curl '{3}'

)",
             gateway, demo.indexer_url(), resolve_url(demo.trusted_did()),
             resolve_url(demo.forged_did()), settings.grpc_port);
  std::fflush(stdout);
}

}  // namespace

Status RunDemo(const Invocation& invocation) {
  if (!invocation.config_file.empty()) {
    return Fail(Code::kInvalid, "the demo brings its own network and database: leave out --config");
  }
  ASSIGN_OR_RETURN(const auto folder, ScratchFolder::Make());
  ASSIGN_OR_RETURN(const auto demo, sandbox::Demo::Start(folder->path()));

  // A real database or network in the environment must not be touched by the demo.
  config::Environment overrides = demo->Settings();
  overrides["DATA_DIR"] = folder->path() + "/data";
  for (const char* name : {"DATABASE_URL", "POSTGRES_HOST", "POSTGRES_PORT", "POSTGRES_USER",
                           "POSTGRES_PASSWORD", "POSTGRES_DB", "INDEXER_API"}) {
    overrides.try_emplace(name, "");
  }
  // Blocks keep coming, and a line for each would scroll the instructions away.
  if (std::getenv("LOG_LEVEL") == nullptr) overrides["LOG_LEVEL"] = "warn";
  ASSIGN_OR_RETURN(const config::Settings settings, Configure(invocation, overrides));
  if (settings.port == 0)
    return Fail(Code::kInvalid, "the demo prints its URL, so PORT cannot be 0");

  fmt::print("Starting a sandbox network, PostgreSQL and the four services...\n");
  std::fflush(stdout);
  const std::jthread welcome([&](const std::stop_token& stop) { Welcome(*demo, settings, stop); });
  return RunAll(invocation, overrides);
}

}  // namespace vtr::cli
