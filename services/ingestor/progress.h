#pragma once

#include <string>

#include "lib/base/log.h"
#include "lib/base/time.h"

namespace vtr::ingestor {

// Logs how far a long job is, with its rate and an estimate. A short one logs nothing.
class Progress {
 public:
  // `what` follows the count, as in "DIDs fetched".
  Progress(std::string what, size_t total) : what_(std::move(what)), total_(total) {}

  void Report(size_t done) {
    const absl::Time now = Now();
    if (now < logged_at_ + kInterval) return;
    logged_at_ = now;
    const double rate = static_cast<double>(done) / absl::ToDoubleSeconds(now - started_at_);
    if (done == 0) return log::Info("0 of {} {}", total_, what_);
    const absl::Duration left = absl::Seconds(static_cast<double>(total_ - done) / rate);
    log::Info("{} of {} {}, {:.0f} a second, about {} left", done, total_, what_, rate,
              absl::FormatDuration(absl::Ceil(left, absl::Seconds(1))));
  }

 private:
  static constexpr absl::Duration kInterval = absl::Seconds(3);

  const std::string what_;
  const size_t total_;
  const absl::Time started_at_ = Now();
  absl::Time logged_at_ = started_at_;
};

}  // namespace vtr::ingestor
