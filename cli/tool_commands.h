#pragma once

#include <CLI/CLI.hpp>
#include <cstdlib>
#include <vector>

#include "cli/tools/tools.h"

// The options and the help of the commands in cli/tools. It is a header because CLI11 is slow to
// compile, and only main.cc includes it.
namespace vtr::cli {

struct ToolCommand {
  const CLI::App* app;
  Result<tools::Answer> (*run)(const tools::Call&);
};

inline constexpr char kAsking[] = "Ask a running resolver";
inline constexpr char kChecking[] = "Check without one";

class ToolGrammar {
 public:
  ToolGrammar(CLI::App& app, tools::Options& options) : app_(app), options_(options) {
    if (const char* server = std::getenv("VTR_SERVER")) options_.server = server;
    AddVerdicts();
    AddSearch();
    AddAuthorize();
    AddProgress();
    AddChecks();
    AddCalls();
    AddSteps();
  }

  const std::vector<ToolCommand>& commands() const { return commands_; }

 private:
  using Run = decltype(ToolCommand::run);

  CLI::App& Add(CLI::App& parent, const char* name, const char* summary, Run run,
                const std::string& examples, const std::string& exit_codes) {
    CLI::App* command = parent.add_subcommand(name, summary)->group(kChecking);
    command->footer("Examples:\n" + examples + "\nExit codes: " + exit_codes +
                    ", 2 bad input, 3 could not find out.\n"
                    "--json, --color and --config work here too.");
    commands_.push_back({command, run});
    return *command;
  }

  CLI::App& AddAsking(const char* name, const char* summary, Run run, const std::string& examples,
                      const std::string& exit_codes) {
    CLI::App& command = *Add(app_, name, summary, run, examples, exit_codes).group(kAsking);
    command
        .add_option("--server", options_.server, "The gateway; else VTR_SERVER, or HOST and PORT")
        ->type_name("URL");
    return command;
  }

  void AddDid(CLI::App& command) {
    command.add_option("did", options_.did, "As in did:web:shop.example")
        ->type_name("DID")
        ->required();
  }

  void AddAt(CLI::App& command) {
    command.add_option("--at", options_.at, "A past block height, or an RFC 3339 time")
        ->type_name("WHEN");
  }

  void AddAll(CLI::App& command) {
    command.add_flag("--all", options_.all, "Print every check, with its evidence");
  }

  void AddVerdicts() {
    CLI::App& resolve = AddAsking("resolve", "Is a DID trusted, and if not, why?", tools::Resolve,
                                  "  vtr resolve did:web:shop.example --explain\n"
                                  "  vtr resolve did:web:shop.example --at 1500000 --json\n",
                                  "0 TRUSTED, 1 UNTRUSTED, 4 PARTIAL, 5 not tracked");
    CLI::App& refresh =
        AddAsking("refresh", "Have a DID fetched again, and print its new verdict", tools::Refresh,
                  "  vtr refresh did:web:shop.example\n"
                  "  REFRESH_TOKEN_FILE=token vtr refresh did:web:shop.example\n",
                  "0 TRUSTED, 1 UNTRUSTED, 4 PARTIAL");
    for (CLI::App* command : {&resolve, &refresh}) {
      AddDid(*command);
      command->add_flag("--explain", options_.explain, "Print the tree of checks");
      AddAll(*command);
    }
    AddAt(resolve);
  }

  void AddSearch() {
    CLI::App& search = AddAsking("search", "Find services, ecosystems and schemas", tools::Search,
                                 "  vtr search baby shoes\n"
                                 "  vtr search --country France --type BOOKING\n",
                                 "0 found, 1 nothing found");
    search.add_option("words", options_.words, "All must match; the last may be a prefix");
    search.add_option("--country", options_.country, "Only services there; a code or a name");
    search.add_option("--type", options_.type, "Only services of this type");
    search.add_option("--limit", options_.limit, "How many to print")
        ->check(CLI::Range(1, 500))
        ->capture_default_str();
  }

  void AddAuthorize() {
    CLI::App& authorize = AddAsking(
        "authorize", "May a DID issue or verify, or is it in an ecosystem?", tools::Authorize,
        "  vtr authorize did:web:bank.example --issuer vpr:verana:vna-mainnet-1/cs/v1/js/7\n"
        "  vtr authorize did:web:bank.example --ecosystem did:web:guild.example\n",
        "0 yes, 1 no or fees are due, 5 unknown schema or ecosystem");
    AddDid(authorize);
    authorize.add_option("--issuer", options_.issuer_of, "As issuer of this VTJSC or vpr: URI")
        ->type_name("SCHEMA");
    authorize.add_option("--verifier", options_.verifier_of, "As its verifier")
        ->type_name("SCHEMA");
    authorize.add_option("--ecosystem", options_.ecosystem, "In any role there")->type_name("DID");
    authorize.add_option("--session", options_.session, "The session that pays the fees")
        ->type_name("ID");
    AddAt(authorize);
  }

  void AddProgress() {
    AddAsking("status", "Heights, lag and failing URLs", tools::ShowStatus,
              "  vtr status --server https://resolver.example\n"
              "  vtr status --wait\n",
              "0 ok, 1 syncing or degraded")
        .add_flag("--wait", options_.wait, "Wait for the first sync, with a progress bar");
    CLI::App& watch = AddAsking("watch", "Print verdicts as they change", tools::Watch,
                                "  vtr watch\n"
                                "  vtr watch did:web:shop.example --json\n",
                                "0 stopped by a signal");
    watch.add_option("dids", options_.dids, "Only these")->type_name("DID");
    watch.add_option("--after", options_.after, "Resume after a change")->type_name("CURSOR");
  }

  void AddChecks() {
    CLI::App& check = Add(app_, "check", "Judge a DID from the Indexer and the web, and explain it",
                          tools::CheckDid,
                          "  export INDEXER_API=https://indexer.example\n"
                          "  export ECS_ECOSYSTEM_DIDS=did:web:ecs.example\n"
                          "  vtr check did:web:shop.example\n",
                          "0 TRUSTED, 1 UNTRUSTED, 4 PARTIAL");
    AddDid(check);
    AddAll(check);

    CLI::App& verify =
        Add(app_, "verify",
            "Check the proofs of a credential, presentation, DID log or CESR stream", tools::Verify,
            "  vtr verify presentation.json\n"
            "  vtr verify credential.jwt --offline --map did:web:bank.example=did.json\n",
            "0 all hold, 1 one does not");
    verify.add_option("file", options_.file, "JSON, a JWT, did.jsonl or CESR; - is standard input")
        ->type_name("FILE")
        ->required();
    verify.add_option("--map", options_.maps, "Read a URL, or a DID's document, from a file")
        ->type_name("URL=FILE")
        ->allow_extra_args(false);
    verify.add_flag("--offline", options_.offline, "Fetch nothing");

    CLI::App& config = *app_.add_subcommand("config", "`config check` tries the settings")
                            ->group(kChecking)
                            ->require_subcommand(1);
    Add(config, "check", "Validate the settings, and reach each thing that they name",
        tools::CheckConfig,
        "  vtr config check\n"
        "  vtr config check --config settings.json\n",
        "0 all is well, 1 something cannot be reached");
  }

  void AddCalls() {
    CLI::App& call = Add(app_, "verify-call", "Verify a captured phone call", tools::VerifyCall,
                         "  vtr verify-call --identity \"$HEADER\" --request call.json\n"
                         "  vtr verify-call --identity \"$HEADER\" --request call.json \\\n"
                         "    --at 1772366402 --map \"$KID=signer.cesr\" \"$EVD=dossier.cesr\"\n",
                         "0 VALID, 1 INVALID, 4 WARNING");
    call.add_option("--identity", options_.identity, "The VVP-Identity header")
        ->type_name("HEADER");
    call.add_option("--request", options_.file, "The body of POST /verify; - is standard input")
        ->type_name("FILE")
        ->required();
    call.add_option("--at", options_.at, "The time of the call; by default now")
        ->type_name("UNIX_SECONDS");
    call.add_option("--root", options_.roots, "Trust these, and not VVP_TRUSTED_ROOT_AIDS")
        ->delimiter(',')
        ->type_name("AID");
    call.add_option("--map", options_.maps, "Fetch nothing, and take these files as current")
        ->type_name("URL=FILE");
    call.add_flag("--callee", options_.callee, "Verify it as POST /verify-callee does");
  }

  void AddSteps() {
    CLI::App& tx = Add(*app_.get_subcommand("sandbox"), "tx",
                       "Send a message or a step to a running sandbox", tools::SendSteps,
                       "  vtr sandbox tx service shop 'claims={name: My Shop}'\n"
                       "  vtr sandbox tx AddDID signer=shop did=did:web:agent.example years=2\n"
                       "  vtr sandbox tx advance 30d\n"
                       "  vtr sandbox tx --file story.yaml\n"
                       "  vtr sandbox tx        lists the steps and messages\n",
                       "0 done, 1 refused");
    tx.group("Script it");
    tx.add_option("words", options_.words,
                  "A name, and FIELD=VALUE for each field; @FILE is that file's text");
    tx.add_option("--file", options_.file, "Send the steps of a scenario")->type_name("FILE");
    if (const char* sandbox = std::getenv("VTR_SANDBOX")) options_.sandbox = sandbox;
    tx.add_option("--server", options_.sandbox, "Its Indexer; else VTR_SANDBOX")
        ->type_name("URL")
        ->capture_default_str();
  }

  CLI::App& app_;
  tools::Options& options_;
  std::vector<ToolCommand> commands_;
};

}  // namespace vtr::cli
