#include "services/gateway/core/meter.h"

#include <algorithm>
#include <mutex>

namespace vtr::gateway {
namespace {

const metrics::Counter kRequests("vtr_requests_total", "Answered requests.",
                                 {"api", "route", "code"});
const metrics::Histogram kRequestDurations("vtr_request_duration_seconds",
                                           "Time from a whole request to its answer.",
                                           {"api", "route"});
const metrics::Gauge kDatabaseUp("vtr_database_up", "Whether the gateway can read the database.");
const metrics::Gauge kServedHeight("vtr_served_block_height",
                                   "The block that the gateway answers from.", {"registry"});
const metrics::Gauge kServedLag("vtr_served_block_lag",
                                "Blocks from that one to the Indexer's last known height.",
                                {"registry"});

}  // namespace

RouteMeter::RouteMeter(std::string_view api, std::string_view route, std::string_view usual_code)
    : api_(api),
      route_(route),
      usual_code_(usual_code),
      usual_(kRequests.With({api, route, usual_code})),
      durations_(kRequestDurations.With({api, route})) {}

void RouteMeter::Record(std::string_view code, Clock::time_point began) const {
  durations_.Observe(absl::FromChrono(Clock::now() - began));
  Count(code);
}

void RouteMeter::Count(std::string_view code) const {
  (code == usual_code_ ? usual_ : kRequests.With({api_, route_, code})).Add();
}

std::string RenderMetrics(const View& view) {
  // Or one scrape could find the gauges cleared by another.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  kDatabaseUp.Set(view.database_connected ? 1 : 0);
  kServedHeight.Clear();
  kServedLag.Clear();
  for (const store::RegistryState& registry : view.head.registries) {
    if (!registry.height) continue;
    const ledger::Height tip = *std::max(registry.indexer_height, registry.height);
    kServedHeight.With({registry.id}).Set(static_cast<double>(*registry.height));
    kServedLag.With({registry.id}).Set(static_cast<double>(tip - *registry.height));
  }
  return metrics::Render();
}

}  // namespace vtr::gateway
