#include <algorithm>

#include "services/gateway/core/meter.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

json::Value HeightJson(std::optional<ledger::Height> height) {
  return height ? json::Value(*height) : json::Value();
}

std::string_view StatusOf(const View& view) {
  if (!view.database_connected) return "degraded";
  if (!view.IsReady()) return "syncing";
  const auto& registries = view.head.registries;
  return std::ranges::any_of(registries, &store::RegistryState::unreachable) ? "degraded" : "ok";
}

json::Object HealthJson(const View& view) {
  const std::optional<ledger::Height> height = view.head.height();
  std::optional<ledger::Height> tip;
  if (!view.head.registries.empty()) tip = std::max(view.head.registries[0].indexer_height, height);
  json::Array registries;
  for (const store::RegistryState& registry : view.head.registries) {
    registries.emplace_back(
        json::Object{{"id", registry.id},
                     {"lastProcessedBlock", HeightJson(registry.height)},
                     {"indexerBlockHeight", HeightJson(registry.indexer_height)},
                     {"reachable", !registry.unreachable}});
  }
  return {{"status", StatusOf(view)},
          {"lastProcessedBlock", HeightJson(height)},
          {"indexerBlockHeight", HeightJson(tip)},
          {"blockLag", height && tip ? json::Value(*tip - *height) : json::Value()},
          {"postgresConnected", view.database_connected},
          {"registries", std::move(registries)}};
}

}  // namespace

void Health(Core& core, const http::Request&, http::Responder respond) {
  respond(JsonResponse(HealthJson(*core.view())));
}

// A gateway that has lost the database stays ready: every other has lost it too, and this one can
// still answer from its cache.
void Readiness(Core& core, const http::Request&, http::Responder respond) {
  const auto view = core.view();
  respond(JsonResponse(HealthJson(*view), view->IsReady() ? 200 : 503));
}

void Metrics(Core& core, const http::Request&, http::Responder respond) {
  respond({.content_type = metrics::kContentType, .body = RenderMetrics(*core.view())});
}

void Version(Core&, const http::Request&, http::Responder respond) {
  respond(JsonResponse(json::Object{{"name", "vtr"}, {"version", VTR_VERSION}}));
}

}  // namespace vtr::gateway::rest
