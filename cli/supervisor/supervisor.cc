#include "cli/supervisor/supervisor.h"

#include "cli/supervisor/backoff.h"
#include "cli/supervisor/process.h"
#include "lib/base/log.h"
#include "lib/base/stop.h"
#include "lib/base/time.h"

namespace vtr::supervisor {
namespace {

// Leaves room for SIGKILL within the three seconds that Supervise promises.
constexpr absl::Duration kChildGrace = absl::Milliseconds(2500);

// One child, through all its restarts.
class Ward {
 public:
  explicit Ward(const Child& child)
      : name_(child.name), command_{.argv = child.argv, .environment = child.environment} {
    command_.environment.merge(config::ReadEnvironment());
  }

  // Notices an end, or starts the child when that is due.
  Status Tend() {
    if (!process_) return Now() >= due_ ? Launch() : Status();
    const std::optional<Exit> exit = process_->Poll();
    if (!exit) return {};
    if (first_start_ && exit->code == kExitCannotStart) {
      return Fail(Code::kInvalid, "{} could not start; its own message above says why", name_);
    }
    ScheduleRestart(exit->description, process_->uptime());
    return {};
  }

  void AskToStop() {
    if (process_) process_->Signal(SIGTERM);
  }

  void EndBy(absl::Time deadline) {
    if (process_ && !process_->Wait(deadline)) {
      log::Warn("{} did not stop in time; killing it", name_);
    }
    process_.reset();
  }

 private:
  Status Launch() {
    auto started = Process::Start(command_);
    if (started.ok()) {
      process_ = *std::move(started);
      return {};
    }
    const Error& error = started.error();
    if (first_start_) return Fail(error.code, "{} could not start: {}", name_, error.message);
    ScheduleRestart("could not start: " + error.message, absl::ZeroDuration());
    return {};
  }

  void ScheduleRestart(std::string_view what_happened, absl::Duration uptime) {
    const absl::Duration pause = backoff_.After(uptime);
    log::Warn("{} {}; restarting it in {}", name_, what_happened, absl::FormatDuration(pause));
    process_.reset();
    first_start_ = false;
    due_ = Now() + pause;
  }

  std::string name_;
  Command command_;
  std::unique_ptr<Process> process_;
  bool first_start_ = true;
  Backoff backoff_;
  absl::Time due_ = absl::InfinitePast();
};

Status TendUntil(std::vector<Ward>& wards, const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    for (Ward& ward : wards) RETURN_IF_ERROR(ward.Tend());
    Sleep(5 * kPollInterval, stop);
  }
  return {};
}

}  // namespace

Status Supervise(const std::vector<Child>& children, const std::stop_token& stop) {
  std::vector<Ward> wards(children.begin(), children.end());
  Status outcome = TendUntil(wards, stop);

  const absl::Time deadline = Now() + kChildGrace;
  for (Ward& ward : wards) ward.AskToStop();
  for (Ward& ward : wards) ward.EndBy(deadline);
  return outcome;
}

}  // namespace vtr::supervisor
