// `vtr config check`: reaches each thing that the settings name, and changes nothing.
#include "cli/tools/checklist.h"
#include "cli/tools/live_evidence.h"
#include "lib/store/migrate.h"
#include "lib/trust/identity.h"
#include "services/ingestor/feed.h"

namespace vtr::tools {
namespace {

Checklist::Item Probed(std::string title, const Result<std::string>& outcome) {
  if (outcome.ok()) return {std::move(title), trust::Validity::kValid, *outcome};
  return {std::move(title), trust::Validity::kInvalid, outcome.error().message};
}

Result<std::string> ProbeDatabase(const Call& call) {
  store::Database database(call.settings.database_url, "config check", absl::Seconds(5));
  database.GiveUpOn(call.stop);
  return store::DescribeFormat(database);
}

Result<std::string> ProbeIndexer(const Call& call, const config::Registry& registry,
                                 const std::string& url) {
  const std::string& id = registry.id;
  ASSIGN_OR_RETURN(const auto follower,
                   indexer::Follower::Create(
                       ingestor::FollowerOptionsOf(
                           call.settings, {.base_urls = {url}, .version = registry.version}),
                       call.stop));
  ASSIGN_OR_RETURN(const ledger::Height tip, follower->Tip());
  const Result<std::string> own = follower->RegistryId();
  if (id.empty()) RETURN_IF_ERROR(own);
  if (own.ok() && !id.empty() && *own != id) {
    return Fail(Code::kInvalid, "it follows {}, but is configured for {}", *own, id);
  }
  ASSIGN_OR_RETURN(const ledger::ApiVersion version, follower->Version());
  return fmt::format("{} at block {}, in API v{}", own.ok() ? *own : id, tip,
                     static_cast<int>(version));
}

Result<std::string> ProbeDid(LiveEvidence& evidence, const std::string& did) {
  Status resolved;
  RETURN_IF_ERROR(evidence.Settle([&](const trust::Circumstances& given) {
    trust::Inquiry inquiry(given);
    const Result<did::Document> document = trust::Resolve(inquiry, did).document;
    resolved = document.ok() ? Status() : document.error();
  }));
  RETURN_IF_ERROR(resolved);
  return "";
}

}  // namespace

Result<Answer> CheckConfig(const Call& call) {
  const config::Settings& settings = call.settings;
  RETURN_IF_ERROR(config::RequireNetwork(settings));
  ASSIGN_OR_RETURN(const auto evidence, LiveEvidence::Create(settings, call.stop));
  Checklist list{.items = {{"The settings are valid"}}, .notes = settings.notices};
  if (settings.database_url.empty()) {
    list.notes.push_back("no database is configured, so `vtr up` keeps its own in " +
                         settings.data_dir);
  } else {
    list.items.push_back(Probed("PostgreSQL answers", ProbeDatabase(call)));
  }
  for (const config::Registry& registry : settings.registries) {
    for (const std::string& url : registry.base_urls) {
      list.items.push_back(
          Probed(fmt::format("The Indexer at {} answers", url), ProbeIndexer(call, registry, url)));
    }
  }
  for (const config::EcsEcosystem& ecosystem : settings.ecs_ecosystems) {
    list.items.push_back(Probed(fmt::format("The ECS ecosystem {} resolves", ecosystem.did),
                                ProbeDid(*evidence, ecosystem.did)));
  }
  return list.Show(call.console);
}

}  // namespace vtr::tools
