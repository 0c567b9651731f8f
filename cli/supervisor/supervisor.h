#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/config/settings.h"

namespace vtr::supervisor {

// The exit code by which a child says that starting it again would not help: bad settings, or a
// port in use.
inline constexpr int kExitCannotStart = 2;

struct Child {
  std::string name;  // For log lines and errors.
  // The first is the program: a path, or a name to find on PATH.
  std::vector<std::string> argv;
  // Added to this process's own. Settings take an empty variable as unset.
  config::Environment environment = {};
};

// Runs the children until `stop`, and restarts any that ends, after a pause that grows while it
// keeps ending. Fails when one cannot be run, or exits with kExitCannotStart on its first start.
//
// No child is left when it returns, at most 3 s after `stop`: each gets SIGTERM, then SIGKILL.
// Children also die with this process. They share its standard output and error but not its
// terminal's signals, so Ctrl-C reaches them only through `stop`.
Status Supervise(const std::vector<Child>& children, const std::stop_token& stop);

}  // namespace vtr::supervisor
