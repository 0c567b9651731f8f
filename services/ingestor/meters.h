#pragma once

#include <string>
#include <string_view>
#include <thread>

#include "lib/base/time.h"
#include "lib/bus/hub.h"
#include "lib/store/database.h"

// The ingestor's metrics; docs/monitoring.md describes them. Safe from any thread.
namespace vtr::ingestor {

// Shows this process as the leader, and keeps the leader's gauges up to date on a thread and a
// connection of its own, so that they move during a long round too. They go with it.
class Gauges {
 public:
  Gauges(const std::string& database_url, const bus::Hub& hub);
  ~Gauges();

 private:
  void Run(const std::stop_token& stop);

  store::Database database_;
  const bus::Hub& hub_;
  std::jthread thread_;
};

// Shows the series that a standby has too, at zero.
void StartMetrics();

// Records how long it lives. `pass` is mirror, pass1, pass2 or commit.
class PassTimer {
 public:
  explicit PassTimer(std::string_view pass) : pass_(pass) {}
  ~PassTimer();

 private:
  const std::string_view pass_;
  const absl::Time started_at_ = Now();
};

void CountRetry();
void CountSetAside(const bus::v1::Task& task);
void CountPruned(std::string_view table, int64_t rows);

enum class Reconciliation { kClean, kRepaired, kFailed };
void CountReconciliation(std::string_view registry, Reconciliation outcome);

}  // namespace vtr::ingestor
