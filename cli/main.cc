#include <CLI/CLI.hpp>

#include "cli/commands.h"
#include "cli/supervisor/supervisor.h"
#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "services/dereferencer/dereferencer.h"
#include "services/evaluator/evaluator.h"
#include "services/gateway/gateway.h"
#include "services/ingestor/ingestor.h"

namespace vtr::cli {
namespace {

struct Command {
  const char* name;
  const char* summary;
  Status (*run)(const Invocation&);
  int exit_on_failure = supervisor::kExitCannotStart;
};

template <Service kService>
Status RunOne(const Invocation& invocation) {
  return RunService(invocation, kService);
}

constexpr Command kCommands[] = {
    {"demo", "Run everything on a local sandbox network", RunDemo},
    {"up", "Run the four services, with a private PostgreSQL if none is configured",
     [](const Invocation& invocation) { return RunAll(invocation); }},
    {"ingestor", "Follow the registries and commit each block", RunOne<ingestor::Run>},
    {"dereferencer", "Fetch DID documents and credentials (Pass1)", RunOne<dereferencer::Run>},
    {"evaluator", "Apply the trust rules (Pass2)", RunOne<evaluator::Run>},
    {"gateway", "Answer questions from the last committed block", RunOne<gateway::Run>},
    {"sandbox", "Run the demo's network alone, for other resolvers to follow", RunSandbox},
    // Docker gives a probe's exit code 2 a meaning of its own.
    {"health", "Exit with 0 if a service is healthy, and else with 1", CheckHealth, EXIT_FAILURE},
};

void AddCommands(CLI::App& app, Invocation& invocation) {
  for (const Command& command : kCommands) app.add_subcommand(command.name, command.summary);

  CLI::App& sandbox = *app.get_subcommand("sandbox");
  sandbox.add_option("--indexer-port", invocation.indexer_port, "The Indexer's port")
      ->capture_default_str();
  sandbox.add_option("--web-port", invocation.web_port, "The port of every DID's host")
      ->capture_default_str();

  CLI::App& health = *app.get_subcommand("health");
  health.add_flag("--ready", invocation.ready, "Ask whether it is ready, not only alive");
  health.add_option("target", invocation.target, "A service that has these settings, or a URL")
      ->capture_default_str();
}

int Execute(const Command& command, Invocation invocation) {
  // Services must be gone within five seconds of SIGTERM, even from a call that hangs.
  invocation.stop = StopOnSignals(absl::Milliseconds(4500));
  invocation.command = command.name;
  log::Configure(command.name, log::Level::kInfo);
  const Status status = command.run(invocation);
  // A service that is told to stop as it starts has not failed, but a probe has no answer.
  if (status.ok() || (invocation.stop.stop_requested() && command.run != CheckHealth)) {
    return EXIT_SUCCESS;
  }
  log::LastWords(status.error().message);
  return command.exit_on_failure;
}

int Main(int argc, char** argv) {
  CLI::App app("Verana Trust Resolver: decides which DIDs are Verifiable Services.", "vtr");
  app.set_version_flag("--version", "vtr " VTR_VERSION);
  app.footer("Settings come from the environment or from --config; see docs/settings.md.");
  app.require_subcommand(0, 1);
  app.fallthrough();
  Invocation invocation;
  app.add_option("--config", invocation.config_file, "A JSON file of settings")->type_name("FILE");
  AddCommands(app, invocation);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? EXIT_SUCCESS : supervisor::kExitCannotStart;
  }
  for (const Command& command : kCommands) {
    if (app.got_subcommand(command.name)) return Execute(command, invocation);
  }
  fmt::print(stderr, "{}", app.help());
  return supervisor::kExitCannotStart;
}

}  // namespace
}  // namespace vtr::cli

int main(int argc, char** argv) { return vtr::cli::Main(argc, argv); }
