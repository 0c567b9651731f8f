#include "services/ingestor/adopt.h"

#include "lib/base/log.h"
#include "lib/store/record.h"
#include "lib/store/subjects.h"
#include "services/ingestor/feed.h"
#include "services/ingestor/tally.h"

namespace vtr::ingestor {
namespace {

Status DirtyEverything(Leader& leader, const store::Head& stored) {
  for (const store::RegistryState& registry : stored.registries) {
    if (leader.rules.FindRegistry(registry.id) != nullptr) continue;
    log::Warn("{} is no longer configured: dropping its rows", registry.id);
    RETURN_IF_ERROR(Untally(leader.database, stored.revision + 1, registry.id));
    RETURN_IF_ERROR(store::RetireRegistry(leader.database, stored.revision + 1, registry.id));
  }
  ASSIGN_OR_RETURN(auto subjects, store::AllSubjects(leader.database));
  if (!subjects.empty()) log::Info("the trust settings have changed: recomputing all verdicts");
  return store::AddDirty(leader.database, {store::Urge::kNothing, std::move(subjects)});
}

}  // namespace

Result<std::vector<config::Registry>> IdentifyRegistries(Leader& leader,
                                                         const std::stop_token& stop) {
  std::vector<config::Registry> registries = leader.settings.registries;
  config::Registry& primary = registries[0];
  if (!primary.id.empty()) return registries;

  ASSIGN_OR_RETURN(const auto follower,
                   indexer::Follower::Create(FollowerOptionsOf(leader.settings, primary), stop));
  const auto id = follower->RegistryId();
  ASSIGN_OR_RETURN(const store::Head head, store::ReadHead(leader.database));
  if (!id.ok() && head.registries.size() != 1) return id.error();
  primary.id = id.ok() ? *id : head.registries[0].id;
  return registries;
}

trust::Rules RulesOf(const config::Settings& settings,
                     const std::vector<config::Registry>& registries) {
  trust::Rules rules{
      .reject_unsigned_claims = settings.reject_unsigned_claims,
      .reject_legacy_logs = settings.reject_legacy_logs,
      .reject_revoked_issuer_credentials = settings.reject_revoked_issuer_credentials};
  for (const config::Registry& registry : registries) {
    rules.registries.push_back({registry.id, registry.production});
  }
  for (const config::EcsEcosystem& ecosystem : settings.ecs_ecosystems) {
    rules.ecs_ecosystems.push_back({ecosystem.did, ecosystem.registry});
  }
  return rules;
}

Result<store::Head> AdoptSettings(Leader& leader) {
  const store::FetchTimers timers = leader.timers();
  store::Head wanted{
      .rules = leader.rules,

      .verdict_settings = fmt::format("{} {} {}", trust::kRulesVersion,
                                      absl::FormatDuration(leader.settings.trust_ttl),
                                      store::ToRecord(leader.rules)),
      .fetch_settings = fmt::format("{} {} {}", absl::FormatDuration(timers.cache_ttl),
                                    absl::FormatDuration(timers.retry_interval),
                                    absl::FormatDuration(timers.retry_window))};
  for (const trust::Rules::Registry& registry : leader.rules.registries) {
    wanted.registries.push_back({.id = registry.id, .production = registry.production});
  }

  RETURN_IF_ERROR(leader.Write([&]() -> Status {
    ASSIGN_OR_RETURN(const store::Head stored, store::ReadHead(leader.database));
    if (stored.verdict_settings != wanted.verdict_settings) {
      RETURN_IF_ERROR(DirtyEverything(leader, stored));
    }
    if (stored.fetch_settings != wanted.fetch_settings) {
      RETURN_IF_ERROR(store::RescheduleResources(leader.database, timers));
    }
    return store::Configure(leader.database, wanted);
  }));
  return store::ReadHead(leader.database);
}

}  // namespace vtr::ingestor
