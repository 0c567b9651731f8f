#include "lib/metrics/worker_monitor.h"

#include "lib/base/stop.h"

namespace vtr::metrics {
namespace {

constexpr absl::Duration kCheckInterval = absl::Seconds(1);
// So that a worker that starts beside its database is ready as soon as that is.
constexpr absl::Duration kCheckIntervalWhileDown = absl::Milliseconds(250);
constexpr auto kLongestSilence = std::chrono::seconds(4);

}  // namespace

Result<std::unique_ptr<WorkerMonitor>> WorkerMonitor::Start(
    const std::string& host, uint16_t port, std::function<Status()> check_database) {
  std::unique_ptr<WorkerMonitor> owner(new WorkerMonitor);
  WorkerMonitor* self = owner.get();
  ASSIGN_OR_RETURN(self->monitor_,
                   Monitor::Start(host, port, [self] { return self->Readiness(); }));
  self->checker_ =
      std::jthread([self, check = std::move(check_database)](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
          const Status status = check();
          self->NoteDatabase(status);
          Sleep(status.ok() ? kCheckInterval : kCheckIntervalWhileDown, stop);
        }
      });
  return owner;
}

void WorkerMonitor::HeardFromLeader() {
  const std::lock_guard lock(mutex_);
  leader_good_until_ = Clock::now() + kLongestSilence;
}

void WorkerMonitor::NoteDatabase(Status status) {
  const std::lock_guard lock(mutex_);
  database_ = std::move(status);
  database_good_until_ = Clock::now() + kLongestSilence;
}

Status WorkerMonitor::Readiness() const {
  const std::lock_guard lock(mutex_);
  RETURN_IF_ERROR(database_);
  const Clock::time_point now = Clock::now();
  if (now > database_good_until_) return Fail(Code::kUnavailable, "PostgreSQL does not answer");
  if (now > leader_good_until_) return Fail(Code::kUnavailable, "no leading ingestor answers");
  return {};
}

}  // namespace vtr::metrics
