#pragma once

#include <stop_token>
#include <string>

#include "lib/base/result.h"
#include "lib/config/settings.h"

// The commands of the vtr program. Each runs until `stop`, and fails only when it cannot start.
namespace vtr::cli {

struct Invocation {
  std::string command;
  std::string config_file;
  std::stop_token stop;
};

using Service = Status (*)(const config::Settings&, const std::stop_token&);

// `vtr ingestor`, `vtr dereferencer`, `vtr evaluator` and `vtr gateway`.
Status RunService(const Invocation& invocation, Service service);

// `vtr up`. `overrides` win over the environment, for this process and its children.
Status RunAll(const Invocation& invocation, const config::Environment& overrides = {});

// `vtr demo`.
Status RunDemo(const Invocation& invocation);

// Reads the settings and sets up the log by them.
Result<config::Settings> Configure(const Invocation& invocation,
                                   const config::Environment& overrides = {});

}  // namespace vtr::cli
