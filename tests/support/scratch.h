#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <functional>
#include <string>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "lib/base/time.h"

namespace vtr::supervisor {

// A folder that only this user can enter, removed with all that it holds.
class Scratch {
 public:
  Scratch() {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot create " + path_);
  }
  ~Scratch() { std::filesystem::remove_all(path_); }

  std::string Path(std::string_view name) const { return fmt::format("{}/{}", path_, name); }

  // Empty when the file is absent.
  std::string Read(std::string_view name) const {
    const Result<std::string> text = ReadFile(Path(name));
    return text.ok() ? *text : "";
  }

  // The process id on the file's first line, or 0.
  pid_t ReadPid(std::string_view name) const {
    return static_cast<pid_t>(ParseInt(Split(Read(name), '\n').front()).value_or(0));
  }

 private:
  std::string path_ = testing::TempDir() + "vtr-XXXXXX";
};

inline bool Eventually(const std::function<bool()>& condition) {
  const absl::Time deadline = Now() + absl::Minutes(1);
  while (!condition()) {
    if (Now() > deadline) return false;
    absl::SleepFor(absl::Milliseconds(10));
  }
  return true;
}

// A zombie has no command line, and counts as ended.
inline bool IsRunning(pid_t id) {
  const Result<std::string> command = ReadFile(fmt::format("/proc/{}/cmdline", id));
  return command.ok() && !command->empty();
}

// Runs `body` in a copy of this process, and kills that with SIGKILL once `ready`.
inline void KillDuring(const std::function<void()>& body, const std::function<bool()>& ready) {
  const pid_t id = fork();
  ASSERT_GE(id, 0);
  if (id == 0) {
    body();
    _exit(EXIT_FAILURE);
  }
  EXPECT_TRUE(Eventually(ready));
  kill(id, SIGKILL);
  waitpid(id, nullptr, 0);
}

}  // namespace vtr::supervisor
