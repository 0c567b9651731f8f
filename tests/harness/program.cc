#include "tests/harness/program.h"

#include <fcntl.h>

#include <algorithm>
#include <cstring>
#include <exception>
#include <iostream>

#include "cli/supervisor/descriptor.h"
#include "tests/support/results.h"

namespace vtr::test {
namespace {

// Empty for a process that has gone.
std::string ProcessFile(pid_t id, std::string_view name) {
  const Result<std::string> text = ReadFile(fmt::format("/proc/{}/{}", id, name));
  return text.ok() ? *text : "";
}

std::multimap<pid_t, pid_t> ChildrenByParent() {
  std::multimap<pid_t, pid_t> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    const auto id = static_cast<pid_t>(ParseInt(entry.path().filename().string()).value_or(0));
    const std::string stat = ProcessFile(id, "stat");
    if (stat.empty()) continue;
    // After the name, which may hold anything, come the state and the parent.
    const auto fields = Split(std::string_view(stat).substr(stat.rfind(')')), ' ');
    children.emplace(ParseInt(fields.at(2)).value(), id);
  }
  return children;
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
  const Environment inherited = {{"PATH", config::ReadEnvironment()["PATH"]}};
  process_ = Must(supervisor::Process::Start({.argv = std::move(argv),
                                              .environment = With(inherited, environment),
                                              .output = file.number()}));
}

void Program::CheckRunning() {
  if (const auto exit = process_->Poll()) throw std::runtime_error(name_ + " " + exit->description);
}

void Program::Signal(int signal) {
  CheckRunning();
  kill(process_->id(), signal);
}

int Program::Wait() {
  const auto exit = process_->Wait(Now() + absl::Minutes(1));
  if (!exit) throw std::runtime_error(name_ + " did not end");
  if (exit->code) return *exit->code;
  if (exit->description.find(strsignal(SIGTERM)) != std::string::npos) return 0;
  throw std::runtime_error(name_ + " " + exit->description);
}

int Program::Stop() {
  Signal(SIGTERM);
  return Wait();
}

std::map<pid_t, std::string> Program::Descendants() const {
  const std::multimap<pid_t, pid_t> children = ChildrenByParent();
  std::map<pid_t, std::string> descendants;
  for (std::vector<pid_t> parents = {process_->id()}; !parents.empty();) {
    const auto [first, last] = children.equal_range(parents.back());
    parents.pop_back();
    for (auto child = first; child != last; ++child) {
      std::string command = ProcessFile(child->second, "cmdline");
      std::ranges::replace(command, '\0', ' ');
      if (!command.empty()) descendants.emplace(child->second, Trim(command));
      parents.push_back(child->second);
    }
  }
  return descendants;
}

}  // namespace vtr::test
