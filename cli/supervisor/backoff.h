#pragma once

#include <absl/time/time.h>

#include <algorithm>

namespace vtr::supervisor {

// The pause before a restart. It doubles while a process keeps ending soon after its start.
class Backoff {
 public:
  absl::Duration After(absl::Duration uptime) {
    const bool was_healthy = uptime >= kLongest;
    pause_ = was_healthy ? kShortest : std::clamp(2 * pause_, kShortest, kLongest);
    return pause_;
  }

 private:
  static constexpr absl::Duration kShortest = absl::Milliseconds(100);
  static constexpr absl::Duration kLongest = absl::Seconds(10);

  absl::Duration pause_;
};

}  // namespace vtr::supervisor
