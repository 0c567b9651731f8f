#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include "lib/metrics/metrics.h"
#include "services/gateway/core/view.h"

// The gateway's metrics. Safe from any thread.
namespace vtr::gateway {

// Counts and times the requests of one route. No label may be a client's text.
class RouteMeter {
 public:
  using Clock = std::chrono::steady_clock;

  // `usual_code` is counted without a look-up.
  RouteMeter(std::string_view api, std::string_view route, std::string_view usual_code);

  void Record(std::string_view code, Clock::time_point began) const;
  // For a stream, whose length is no latency.
  void Count(std::string_view code) const;

 private:
  std::string api_;
  std::string route_;
  std::string usual_code_;
  metrics::Counter::Series usual_;
  metrics::Histogram::Series durations_;
};

// All of the process's metrics, with the heights and the database's state as `view` has them.
std::string RenderMetrics(const View& view);

}  // namespace vtr::gateway
