#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "lib/metrics/monitor.h"

namespace vtr::metrics {

// The Monitor of a dereferencer or an evaluator, which is ready while both the database and a
// leading ingestor answer. Safe from any thread.
class WorkerMonitor {
 public:
  // `check_database` is called about once a second on a thread of its own. It may hang, as on a
  // frozen database, and that counts as a failure.
  static Result<std::unique_ptr<WorkerMonitor>> Start(const std::string& host, uint16_t port,
                                                      std::function<Status()> check_database);

  // For every message from the leader, which sends one at least each second.
  void HeardFromLeader();

  uint16_t port() const { return monitor_->port(); }

 private:
  using Clock = std::chrono::steady_clock;

  WorkerMonitor() = default;
  void NoteDatabase(Status status);
  Status Readiness() const;

  mutable std::mutex mutex_;
  Status database_;
  Clock::time_point database_good_until_;
  Clock::time_point leader_good_until_;
  std::unique_ptr<Monitor> monitor_;
  std::jthread checker_;
};

}  // namespace vtr::metrics
