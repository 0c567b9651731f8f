#pragma once

#include <string>
#include <string_view>

#include "lib/base/log.h"
#include "lib/base/time.h"

namespace vtr::indexer {

// Logs how far a long read has come, every few seconds. A short read logs nothing.
class Progress {
 public:
  explicit Progress(std::string_view indexer) : indexer_(indexer) {}

  template <typename... Args>
  void Report(fmt::format_string<Args...> format, Args&&... args) {
    if (absl::Now() < due_) return;
    due_ = absl::Now() + kPeriod;
    log::Info("Reading {}: {}", indexer_, fmt::format(format, std::forward<Args>(args)...));
  }

 private:
  static constexpr absl::Duration kPeriod = absl::Seconds(5);

  std::string indexer_;
  absl::Time due_ = absl::Now() + kPeriod;
};

}  // namespace vtr::indexer
