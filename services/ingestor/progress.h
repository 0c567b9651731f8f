#pragma once

#include <string>

#include "lib/base/log.h"
#include "lib/base/time.h"
#include "lib/store/head.h"

namespace vtr::ingestor {

// Logs how far a long job is, with its rate and an estimate. A short one logs nothing.
class Progress {
 public:
  // `what` follows the count, as in "DIDs fetched".
  Progress(std::string what, size_t total) : what_(std::move(what)), total_(total) {}

  // Twice a second, it returns what to tell those who wait for the job.
  std::optional<store::SyncProgress> Report(size_t done) {
    const absl::Time now = Now();
    if (now >= logged_at_ + kInterval) Log(done, now);
    if (now < told_at_ + absl::Milliseconds(500)) return std::nullopt;
    told_at_ = now;
    return store::SyncProgress{what_, static_cast<int64_t>(done), static_cast<int64_t>(total_)};
  }

 private:
  static constexpr absl::Duration kInterval = absl::Seconds(3);

  void Log(size_t done, absl::Time now) {
    logged_at_ = now;
    const double rate = static_cast<double>(done) / absl::ToDoubleSeconds(now - started_at_);
    if (done == 0) return log::Info("0 of {} {}", total_, what_);
    const absl::Duration left = absl::Seconds(static_cast<double>(total_ - done) / rate);
    log::Info("{} of {} {}, {:.0f} a second, about {} left", done, total_, what_, rate,
              absl::FormatDuration(absl::Ceil(left, absl::Seconds(1))));
  }

  const std::string what_;
  const size_t total_;
  const absl::Time started_at_ = Now();
  absl::Time logged_at_ = started_at_;
  absl::Time told_at_ = started_at_;
};

}  // namespace vtr::ingestor
