#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "lib/base/result.h"

namespace vtr::metrics {

// What a service other than the gateway serves on METRICS_PORT:
//   /metrics          Render();
//   /v1/health        200 while the process runs;
//   /v1/health/ready  200 when it can do its work, and else 503 with the reason.
class Monitor {
 public:
  // Listening on return, and logs where; port 0 is any free one. The error names METRICS_PORT.
  // `readiness` runs on the monitor's only thread, so it must not wait for anything.
  static Result<std::unique_ptr<Monitor>> Start(const std::string& host, uint16_t port,
                                                std::function<Status()> readiness);

  // `readiness` is not called after this returns.
  virtual ~Monitor() = default;

  virtual uint16_t port() const = 0;
};

}  // namespace vtr::metrics
