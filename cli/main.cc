#include <CLI/CLI.hpp>
#include <csignal>
#include <set>

#include "cli/commands.h"
#include "cli/supervisor/supervisor.h"
#include "cli/tool_commands.h"
#include "cli/tools/completion.h"
#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "services/callverifier/callverifier.h"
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
    {"call-verifier", "Verify phone calls by the Verifiable Voice Protocol",
     RunOne<callverifier::Run>},
    {"sandbox", "Run a local network that you can script, for resolvers to follow", RunSandbox},
    // Docker gives a probe's exit code 2 a meaning of its own.
    {"health", "Exit with 0 if a service is healthy, and else with 1", CheckHealth, EXIT_FAILURE},
};

void AddCommands(CLI::App& app, Invocation& invocation) {
  for (const Command& command : kCommands) {
    app.add_subcommand(command.name, command.summary)->group("Run a resolver");
  }

  for (const char* name : {"demo", "sandbox"}) {
    const auto choose = [&invocation](const std::string& text) {
      invocation.dialect = text == "v4" ? ledger::ApiVersion::kV4 : ledger::ApiVersion::kV1;
    };
    app.get_subcommand(name)
        ->add_option_function<std::string>("--dialect", choose, "The Indexer's API; by default v1")
        ->transform(CLI::IsMember({"v1", "v4"}, CLI::ignore_case));
  }

  CLI::App& sandbox = *app.get_subcommand("sandbox");
  sandbox.add_option("--indexer-port", invocation.indexer_port, "The Indexer's port")
      ->capture_default_str();
  sandbox.add_option("--web-port", invocation.web_port, "The port of every DID's host")
      ->capture_default_str();
  sandbox
      .add_option("--scenario", invocation.scenario,
                  "A YAML file, `empty` or `demo`; by default the saved network, or the demo")
      ->type_name("FILE");
  sandbox
      .add_option("--block-time", invocation.block_seconds,
                  "Seconds between empty blocks; with 0, only steps make blocks")
      ->check(CLI::Range(0.0, 86'400.0))
      ->capture_default_str();
  sandbox.add_flag("--reset", invocation.reset, "Forget the network that DATA_DIR holds");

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

int Execute(const ToolCommand& command, Invocation invocation, const tools::Options& options,
            const tools::Console& console) {
  // Any other command dies of the signal, since an exit code of 0 would mean "yes".
  if (command.run == tools::Watch) invocation.stop = StopOnSignals(absl::Seconds(1));
  std::signal(SIGPIPE, SIG_IGN);
  invocation.command = command.app->get_name();
  const auto run = [&]() -> Result<tools::Answer> {
    const Result<config::Settings> settings = Configure(invocation);
    if (!settings.ok()) return Error{Code::kInvalid, settings.error().message};
    return command.run({options, *settings, console, invocation.stop});
  };
  const Result<tools::Answer> answer = run();
  return static_cast<int>(answer.ok() ? *answer : tools::Complain(console, answer.error()));
}

std::vector<tools::Vocabulary> VocabularyOf(const CLI::App& app) {
  const auto words_of = [&](const CLI::App& command) {
    std::set<std::string> words;
    for (const CLI::App* owner : {&app, &command}) {
      for (const CLI::Option* option : owner->get_options()) {
        for (const std::string& name : option->get_lnames()) words.insert("--" + name);
      }
    }
    for (const CLI::App* next : command.get_subcommands({})) words.insert(next->get_name());
    if (command.get_name() == "completion") words = {"bash", "fish", "zsh"};
    return std::vector(words.begin(), words.end());
  };
  std::vector<tools::Vocabulary> all = {{"", words_of(app)}};
  for (const CLI::App* command : app.get_subcommands({})) {
    all.push_back({command->get_name(), words_of(*command)});
  }
  return all;
}

int Main(int argc, char** argv) {
  CLI::App app("Verana Trust Resolver: decides which DIDs are Verifiable Services.", "vtr");
  app.set_version_flag("--version", "vtr " VTR_VERSION);
  app.footer(
      "Settings come from the environment or from --config; see docs/settings.md.\n"
      "Start with `vtr demo`. `vtr COMMAND --help` has examples and exit codes.");
  app.require_subcommand(0, 1);
  app.fallthrough();
  Invocation invocation;
  tools::Options options;
  bool json = false;
  std::string color = "auto";
  std::string shell;
  app.add_option("--config", invocation.config_file, "A JSON file of settings")->type_name("FILE");
  app.add_flag("--json", json, "Print JSON; services log in it");
  app.add_option("--color", color, "By default on a terminal, unless NO_COLOR is set")
      ->transform(CLI::IsMember({"auto", "always", "never"}, CLI::ignore_case));
  AddCommands(app, invocation);
  const ToolGrammar grammar(app, options);
  app.add_subcommand("completion", "Print a script that completes these commands")
      ->group("Other")
      ->footer("Example:\n  source <(vtr completion bash)")
      ->add_option("shell", shell)
      ->transform(CLI::IsMember({"bash", "zsh", "fish"}, CLI::ignore_case))
      ->required();

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? EXIT_SUCCESS : supervisor::kExitCannotStart;
  }
  if (!shell.empty()) {
    fmt::print("{}", tools::CompletionScript(shell, VocabularyOf(app)));
    return EXIT_SUCCESS;
  }
  using enum tools::Console::Color;
  const tools::Console console(json, color == "auto"     ? kAuto
                                     : color == "always" ? kAlways
                                                         : kNever);
  for (const ToolCommand& command : grammar.commands()) {
    if (command.app->parsed()) return Execute(command, invocation, options, console);
  }
  if (json) setenv("LOG_FORMAT", "json", /*overwrite=*/1);
  for (const Command& command : kCommands) {
    if (app.got_subcommand(command.name)) return Execute(command, invocation);
  }
  fmt::print(stderr, "{}", app.help());
  return supervisor::kExitCannotStart;
}

}  // namespace
}  // namespace vtr::cli

int main(int argc, char** argv) { return vtr::cli::Main(argc, argv); }
