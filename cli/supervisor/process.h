#pragma once

#include <absl/time/time.h>
#include <sys/types.h>

#include <csignal>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/config/settings.h"

namespace vtr::supervisor {

// How often a wait looks at the thing that it waits for.
inline constexpr absl::Duration kPollInterval = absl::Milliseconds(20);

// The number under which a process finds Command::inherited.
inline constexpr int kInheritedDescriptor = 3;

struct Account {
  uid_t user;
  gid_t group;
};

struct Command {
  std::vector<std::string> argv;    // The first is a path, or a name to find on PATH.
  config::Environment environment;  // All of it.
  std::optional<Account> account;   // Needs root. The process then starts in "/".
  int output = -1;                  // Takes standard output and error, in place of ours.
  int inherited = -1;               // The only other descriptor that stays open.
  // Sent when the thread that started the process ends, as it does when we are killed.
  int orphan_signal = SIGKILL;
};

// How a process ended.
struct Exit {
  std::optional<int> code;  // Nothing after a signal.
  std::string description;  // Such as "exited with code 1".
};

// A child process in a session of its own, with default signal handling and no input.
// The destructor kills it if it still runs. For one thread.
class Process {
 public:
  static Result<std::unique_ptr<Process>> Start(const Command& command);
  Process(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  absl::Duration uptime() const;

  // Nothing while it runs.
  std::optional<Exit> Poll();
  // Nothing if it still runs at `deadline` or `stop`.
  std::optional<Exit> Wait(absl::Time deadline, const std::stop_token& stop = {});
  // Sends the signal, and wakes the process if it is suspended.
  void Signal(int signal);

 private:
  explicit Process(pid_t id);

  const pid_t id_;
  const absl::Time started_;
  std::optional<Exit> exit_;
};

// The path of the program of this name on PATH.
std::optional<std::string> FindProgram(std::string_view name);

// "cannot <action> <object>: <what errno says>".
Error SystemError(std::string_view action, std::string_view object);

}  // namespace vtr::supervisor
