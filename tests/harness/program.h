#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "cli/supervisor/process.h"
#include "tests/support/scratch.h"

// The harness throws when it cannot do as it is asked, and so fails the test. Its waits give up
// after a minute; none of them is a measure of speed.
namespace vtr::test {

using config::Environment;
using supervisor::Eventually;
using supervisor::Scratch;

// `base` with `changes` on top. To `vtr`, an empty value is an unset one.
Environment With(Environment base, const Environment& changes);

// A file that takes the output of programs, and is printed if the test fails.
class Transcript {
 public:
  Transcript() = default;
  ~Transcript();

  std::string path() const { return folder_.Path("output"); }
  std::string text() const { return folder_.Read("output"); }

 private:
  Scratch folder_;
};

// A running program, which the destructor kills. It inherits only PATH and the sanitizers' options.
class Program {
 public:
  Program(std::vector<std::string> argv, const Environment& environment, const Transcript& output);

  pid_t id() const { return process_->id(); }

  // Throws if it has ended.
  void CheckRunning();
  void Signal(int signal);
  // Its exit code, which is 0 if SIGTERM came before it could catch that. Throws if another signal
  // ended it.
  int Wait(absl::Duration patience = absl::Minutes(1));
  // SIGTERM, and then Wait.
  int Stop();

  // The command line, with spaces, of each living process that descends from it.
  std::map<pid_t, std::string> Descendants() const;

 private:
  std::string name_;
  std::unique_ptr<supervisor::Process> process_;
};

}  // namespace vtr::test
