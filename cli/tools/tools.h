#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "cli/tools/console.h"
#include "lib/config/settings.h"

// The commands that ask one question and end. docs/command-line.md is their manual.
namespace vtr::tools {

// The exit codes.
enum class Answer { kYes = 0, kNo = 1, kBadInput = 2, kCannotTell = 3, kPartial = 4, kUnknown = 5 };

// Each command reads only those that it offers.
struct Options {
  std::string server;
  std::string did;
  std::string at;
  bool explain = false;
  bool all = false;

  std::vector<std::string> words;
  std::string country;
  std::string type;
  int limit = 20;

  std::string issuer_of;
  std::string verifier_of;
  std::string ecosystem;
  std::string session;

  bool wait = false;
  std::vector<std::string> dids;
  std::string after;

  std::string file;
  std::vector<std::string> maps;
  bool offline = false;

  std::string identity;
  std::vector<std::string> roots;
  bool callee = false;

  std::string sandbox = "http://127.0.0.1:3001";
};

struct Call {
  const Options& options;
  const config::Settings& settings;
  const Console& console;
  std::stop_token stop;
};

// These ask a gateway.
Result<Answer> Resolve(const Call& call);
Result<Answer> Refresh(const Call& call);
Result<Answer> Authorize(const Call& call);
Result<Answer> Search(const Call& call);
Result<Answer> ShowStatus(const Call& call);
Result<Answer> Watch(const Call& call);

// These need none.
Result<Answer> CheckDid(const Call& call);
Result<Answer> Verify(const Call& call);
Result<Answer> VerifyCall(const Call& call);
Result<Answer> CheckConfig(const Call& call);

// This one talks to a sandbox.
Result<Answer> SendSteps(const Call& call);

// Says why a command failed, and gives the exit code for that.
Answer Complain(const Console& console, const Error& error);

// Draws the first sync of the gateway that `settings` describe, if standard error is a terminal.
// Returns when it is ready, or on a stop.
void DrawFirstSync(const config::Settings& settings, const std::stop_token& stop);

}  // namespace vtr::tools
