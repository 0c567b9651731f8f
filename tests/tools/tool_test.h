#pragma once

#include "tests/harness/system_test.h"

namespace vtr::test {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

struct Ran {
  int exit_code = 0;
  // Standard output and error together.
  std::string text;

  json::Value json() const { return Json(text); }
};

inline void PrintTo(const Ran& ran, std::ostream* out) {
  *out << "exit code " << ran.exit_code << " after:\n" << ran.text;
}

// Matches a Ran that ended with this code and printed each of the words.
template <typename... Words>
auto Ends(int exit_code, const Words&... words) {
  return AllOf(testing::Field(&Ran::exit_code, exit_code),
               testing::Field(&Ran::text, HasSubstr(words))...);
}

class ToolTest : public SystemTest {
 protected:
  static Ran RunProgram(std::vector<std::string> argv, const Environment& environment) {
    const Transcript output;
    const int exit_code = Program(std::move(argv), environment, output).Wait();
    return {exit_code, output.text()};
  }

  // With the network's settings, and the resolver as its server.
  Environment Usual() {
    return With(network_.Settings(), {{"VTR_SERVER", resolver_.port().url()}});
  }

  Ran Vtr(std::vector<std::string> arguments, const Environment& changes = {}) {
    arguments.insert(arguments.begin(), VTR_PROGRAM);
    return RunProgram(std::move(arguments), With(Usual(), changes));
  }

  std::string Save(std::string_view name, std::string_view bytes) {
    Must(WriteFile(files_.Path(name), bytes));
    return files_.Path(name);
  }

  Scratch files_;
};

}  // namespace vtr::test
