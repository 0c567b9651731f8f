#pragma once

#include <stop_token>
#include <string>

#include "cli/tools/server.h"
#include "lib/base/result.h"
#include "lib/config/settings.h"
#include "lib/ledger/entities.h"

// The commands that run services. All but `health` run until `stop`, and fail only when they
// cannot start.
namespace vtr::cli {

struct Invocation {
  std::string command;
  std::string config_file;
  std::stop_token stop;

  // For `vtr demo` and `vtr sandbox`.
  ledger::ApiVersion dialect = ledger::ApiVersion::kV1;
  // For `vtr sandbox`.
  uint16_t indexer_port = 3001;
  uint16_t web_port = 8443;
  std::string scenario;
  double block_seconds = 2;
  bool reset = false;

  // For `vtr health`.
  std::string target = "gateway";
  bool ready = false;
};

using Service = Status (*)(const config::Settings&, const std::stop_token&);

// `vtr ingestor`, `vtr dereferencer`, `vtr evaluator`, `vtr gateway` and `vtr call-verifier`.
Status RunService(const Invocation& invocation, Service service);

// `vtr up`. `overrides` win over the environment, for this process and its children.
Status RunAll(const Invocation& invocation, const config::Environment& overrides = {});

// `vtr demo`.
Status RunDemo(const Invocation& invocation);

// `vtr sandbox`.
Status RunSandbox(const Invocation& invocation);

// `vtr health`. Asks once, and fails unless the answer is 200.
Status CheckHealth(const Invocation& invocation);

// Reads the settings and sets up the log by them.
Result<config::Settings> Configure(const Invocation& invocation,
                                   const config::Environment& overrides = {});

}  // namespace vtr::cli
