#include "tests/harness/program.h"

#include <fcntl.h>

#include <cstring>
#include <exception>
#include <iostream>

#include "cli/supervisor/descriptor.h"
#include "tests/harness/process_tree.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

Environment Inherited() {
  Environment inherited = config::ReadEnvironment();
  std::erase_if(inherited, [](const auto& variable) {
    return variable.first != "PATH" && !variable.first.ends_with("SAN_OPTIONS");
  });
  return inherited;
}

}  // namespace

Environment With(Environment base, const Environment& changes) {
  for (const auto& [name, value] : changes) base[name] = value;
  return base;
}

Transcript::~Transcript() {
  if (!testing::Test::HasFailure() && std::uncaught_exceptions() == 0) return;
  std::cout << "---- What the programs wrote:\n" << text() << "----\n";
}

Program::Program(std::vector<std::string> argv, const Environment& environment,
                 const Transcript& output)
    : name_(Join(argv, " ")) {
  const supervisor::Descriptor file(
      open(output.path().c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600));
  process_ = Must(supervisor::Process::Start({.argv = std::move(argv),
                                              .environment = With(Inherited(), environment),
                                              .output = file.number()}));
}

void Program::CheckRunning() {
  if (const auto exit = process_->Poll()) throw std::runtime_error(name_ + " " + exit->description);
}

void Program::Signal(int signal) {
  CheckRunning();
  kill(process_->id(), signal);
}

int Program::Wait(absl::Duration patience) {
  const auto exit = process_->Wait(Now() + patience);
  if (!exit) throw std::runtime_error(name_ + " did not end");
  if (exit->code) return *exit->code;
  if (exit->description.find(strsignal(SIGTERM)) != std::string::npos) return 0;
  throw std::runtime_error(name_ + " " + exit->description);
}

int Program::Stop() {
  Signal(SIGTERM);
  return Wait();
}

std::map<pid_t, std::string> Program::Descendants() const { return DescendantsOf(process_->id()); }

}  // namespace vtr::test
