#pragma once

#include <string>
#include <vector>

#include "tests/harness/program.h"
#include "tests/support/results.h"

namespace vtr::test {

struct Outcome {
  int code = 0;
  std::string output;  // Standard output and error.
};

Outcome RunToEnd(std::vector<std::string> argv, const Environment& environment = {});
// Throws, with the output, unless the program exits with 0.
std::string OutputOf(std::vector<std::string> argv, const Environment& environment = {});

// Loads the settings as a service does, but also refuses a name that is no setting.
Result<config::Settings> LoadStrictly(const Environment& environment);

std::string ReplaceAll(std::string text, std::string_view from, std::string_view to);

}  // namespace vtr::test
