#include "cli/supervisor/process.h"

#include <fcntl.h>
#include <grp.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <system_error>

#include "cli/supervisor/descriptor.h"
#include "lib/base/stop.h"
#include "lib/base/text.h"
#include "lib/base/time.h"

namespace vtr::supervisor {
namespace {

std::vector<char*> NullTerminated(std::vector<std::string>& strings) {
  std::vector<char*> pointers;
  for (std::string& text : strings) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

// The next four functions run between fork and exec, where another thread may hold any lock, so
// they must not allocate. A false result leaves the reason in errno.

void ResetSignals() {
  for (int signal = 1; signal < NSIG; ++signal) std::signal(signal, SIG_DFL);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
}

bool ArrangeDescriptors(const Command& command) {
  // Older kernels refuse this; our own descriptors are close-on-exec anyway.
  close_range(STDERR_FILENO + 1, ~0U, CLOSE_RANGE_CLOEXEC);
  const auto place = [](int from, int to) {
    return from < 0 || (dup2(from, to) == to && fcntl(to, F_SETFD, 0) == 0);
  };
  return place(command.output, STDOUT_FILENO) && place(command.output, STDERR_FILENO) &&
         place(command.inherited, kInheritedDescriptor) &&
         place(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
}

bool Become(const Account& account) {
  return chdir("/") == 0 && setgroups(0, nullptr) == 0 && setgid(account.group) == 0 &&
         setuid(account.user) == 0;
}

bool PrepareChild(const Command& command, pid_t parent) {
  if (setsid() < 0 || !ArrangeDescriptors(command)) return false;
  if (command.account && !Become(*command.account)) return false;
  ResetSignals();
  // This comes last because a change of user clears it. The parent may already have died.
  return prctl(PR_SET_PDEATHSIG, command.orphan_signal) == 0 && getppid() == parent;
}

Exit DescribeExit(int status) {
  if (WIFEXITED(status)) {
    return {WEXITSTATUS(status), fmt::format("exited with code {}", WEXITSTATUS(status))};
  }
  return {std::nullopt, fmt::format("was ended by signal {} ({})", WTERMSIG(status),
                                    strsignal(WTERMSIG(status)))};
}

}  // namespace

Result<std::unique_ptr<Process>> Process::Start(const Command& command) {
  if (command.argv.empty()) return Fail(Code::kInvalid, "no program is named");
  const std::string& name = command.argv.front();
  const auto program = name.find('/') == std::string::npos ? FindProgram(name) : name;
  if (!program) return Fail(Code::kNotFound, "cannot run {}: it is not on PATH", name);

  std::vector<std::string> arguments = command.argv;
  std::vector<std::string> variables;
  for (const auto& [key, value] : command.environment) variables.push_back(key + "=" + value);
  const std::vector<char*> argv = NullTerminated(arguments);
  const std::vector<char*> envp = NullTerminated(variables);

  // The child writes its errno here; a successful exec closes the pipe instead.
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return SystemError("run", name);
  const Descriptor reader(ends[0]);
  Descriptor writer(ends[1]);

  const pid_t parent = getpid();
  const pid_t id = fork();
  if (id < 0) return SystemError("run", name);
  if (id == 0) {
    if (PrepareChild(command, parent)) execve(program->c_str(), argv.data(), envp.data());
    const int cause = errno;
    [[maybe_unused]] const ssize_t written = write(writer.number(), &cause, sizeof cause);
    _exit(EXIT_FAILURE);
  }

  std::unique_ptr<Process> process(new Process(id));
  writer = Descriptor();
  int cause = 0;
  if (TEMP_FAILURE_RETRY(read(reader.number(), &cause, sizeof cause)) <= 0) return process;
  errno = cause;
  return SystemError("run", name);
}

Process::Process(pid_t id) : id_(id), started_(Now()) {}

Process::~Process() {
  if (Poll()) return;
  kill(-id_, SIGKILL);
  TEMP_FAILURE_RETRY(waitpid(id_, nullptr, 0));
}

absl::Duration Process::uptime() const { return Now() - started_; }

std::optional<Exit> Process::Poll() {
  if (exit_) return exit_;
  int status = 0;
  const pid_t ended = waitpid(id_, &status, WNOHANG);
  if (ended == id_) exit_ = DescribeExit(status);
  if (ended < 0) exit_ = Exit{std::nullopt, "ended"};
  return exit_;
}

std::optional<Exit> Process::Wait(absl::Time deadline, const std::stop_token& stop) {
  while (!Poll() && Now() < deadline && Sleep(kPollInterval, stop)) {
  }
  return Poll();
}

void Process::Signal(int signal) {
  if (Poll()) return;
  kill(id_, signal);
  kill(id_, SIGCONT);
}

std::optional<std::string> FindProgram(std::string_view name) {
  const char* path = std::getenv("PATH");
  for (const std::string_view folder : Split(path != nullptr ? path : "/usr/bin:/bin", ':')) {
    if (folder.empty()) continue;
    std::string program = fmt::format("{}/{}", folder, name);
    std::error_code ignored;
    if (std::filesystem::is_regular_file(program, ignored) && access(program.c_str(), X_OK) == 0) {
      return program;
    }
  }
  return std::nullopt;
}

Error SystemError(std::string_view action, std::string_view object) {
  const int cause = errno;
  return Fail(cause == ENOENT ? Code::kNotFound : Code::kUnavailable, "cannot {} {}: {}", action,
              object, std::generic_category().message(cause));
}

}  // namespace vtr::supervisor
