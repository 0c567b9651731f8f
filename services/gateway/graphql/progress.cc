#include <algorithm>

#include "services/gateway/core/changes.h"
#include "services/gateway/core/status.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

using OptionalHeight = std::optional<ledger::Height>;

struct Progress {
  Core* core = nullptr;
  std::shared_ptr<const View> view;
  // Null before the initial sync.
  Reader* present = nullptr;
};

Result<Output> QueryStatus(Request& request, const json::Value&) {
  const Result<Reader*> present = request.At({});
  Core& core = request.core();
  if (!present.ok()) return ObjectOf(nullptr, Progress{&core, core.view()});
  return ObjectOf(*present, Progress{&core, (*present)->snapshot().view, *present});
}

// The Indexer's height is noted only now and then, so it can be behind our own.
OptionalHeight IndexerHeightOf(const store::RegistryState& registry) {
  return std::max(registry.indexer_height, registry.height);
}

void AddStatus(Resolvers& resolvers) {
  AddRoot(resolvers, "status", QueryStatus);
  const Type<Progress> status(resolvers, "Status");
  status.Add("ready", [](auto& self) { return self.view->IsReady(); });
  status.Add("blockHeight", [](auto& self) { return self.view->head.height(); });
  status.Add("registries", [](auto& self) { return self.view->head.registries; });
  status.Add("indexerBlockHeight", [](auto& self) {
    const auto& registries = self.view->head.registries;
    return registries.empty() ? std::nullopt : IndexerHeightOf(registries[0]);
  });
  status.Add("earliestBlockHeight", [](auto& self) -> Result<OptionalHeight> {
    if (self.present == nullptr) return std::nullopt;
    return EarliestHeight(*self.core, *self.present);
  });
  status.Add("changeCursor", [](auto& self) {
    return OrNull(self.present != nullptr ? ChangeCursorOf(self.present->snapshot()) : "");
  });

  status.Add("progress", [](auto& self) { return self.view->progress(); });

  const Type<store::SyncProgress> progress(resolvers, "SyncProgress");
  progress.Add("stage", [](auto& self) { return self.stage; });
  progress.Add("done", [](auto& self) { return self.done; });
  progress.Add("total", [](auto& self) { return self.total; });

  const Type<store::RegistryState> registry(resolvers, "RegistryStatus");
  registry.Add("id", [](auto& self) { return self.id; });
  registry.Add("production", [](auto& self) { return self.production; });
  registry.Add("blockHeight", [](auto& self) { return self.height; });
  registry.Add("indexerBlockHeight", [](auto& self) { return IndexerHeightOf(self); });
  registry.Add("reachable", [](auto& self) { return !self.unreachable; });
}

void AddVerdictChanges(Resolvers& resolvers) {
  const Type<ChangeEvent> subscription(resolvers, "Subscription");
  subscription.Add("verdictChanges", [](auto& event) { return event; });

  const Type<ChangeEvent> change(resolvers, "VerdictChange");
  change.Add("cursor", [](auto& event) { return event.cursor; });
  change.Add("did", [](auto& event) { return event.change.did; });
  change.Add("previousTrustStatus", [](auto& event) { return event.change.previous_status; });
  change.Add("trustStatus", [](auto& event) { return event.change.status; });
  change.Add("reason", [](auto& event) {
    const trust::Reason reason = event.change.reason;
    return reason != trust::Reason::kNone ? std::optional(reason) : std::nullopt;
  });
  change.Add("production", [](auto& event) { return event.change.production; });
  change.Add("blockHeight", [](auto& event) { return event.change.block_height; });
  change.Add("changedAt", [](auto& event) { return event.change.time; });
}

}  // namespace

void AddProgress(Resolvers& resolvers) {
  AddStatus(resolvers);
  AddVerdictChanges(resolvers);
}

}  // namespace vtr::gateway::gql
