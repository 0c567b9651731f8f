#include <algorithm>

#include "sandbox/api/v1_rows.h"

namespace vtr::sandbox {
namespace {

// Newest first.
Outcome GetHistory(const Call& call, const char* entity_type) {
  ASSIGN_OR_RETURN(const size_t limit, ReadPageSize(call.request, /*clamps=*/true));
  json::Array activity;
  for (auto height = call.ledger.NextChangeAfter(0); height && *height <= call.at;
       height = call.ledger.NextChangeAfter(*height)) {
    for (json::Value& item : RenderActivity(call.ledger.BlockAt(*height), *height)) {
      if (item["entity_type"] != entity_type || item["entity_id"] != call.argument) continue;
      item.Set("block_height", *height);
      activity.push_back(std::move(item));
    }
  }
  if (activity.empty()) return Refusal{404, "Not Found"};
  std::ranges::reverse(activity);
  activity.resize(std::min(activity.size(), limit));
  const std::optional<int64_t> id = ParseInt(call.argument);
  return json::Write(json::Object{{"entity_type", entity_type},
                                  {"entity_id", id ? json::Value(*id) : call.argument},
                                  {"activity", std::move(activity)}});
}

Outcome GetChanges(const Call& call, const char* /*name*/) {
  const std::optional<Height> height = ParseInt(call.argument);
  if (!height || *height < 1) return BadParameter();
  // A block that is not indexed yet looks just like an empty one.
  const Block block = *height <= call.tip ? call.ledger.BlockAt(*height) : Block{};
  std::optional<Height> next = call.ledger.NextChangeAfter(*height);
  // It knows of the block that it is writing, and of none after that.
  if (next > call.tip + 1) next.reset();
  json::Value body = json::Object{{"block_height", *height},
                                  {"next_change_at", next ? json::Value(*next) : nullptr}};
  body.Set("activity", RenderActivity(block, *height));
  return json::Write(body);
}

Outcome GetStatus(const Call& call, const char* /*name*/) {
  return json::Write(
      json::Object{{"isRunning", true}, {"isCrawling", true}, {"lastProcessedBlock", call.tip}});
}

Outcome GetVersion(const Call& call, const char* /*name*/) {
  const std::string& claimed = call.distortion.chain;
  json::Object network = {{"chainId", claimed.empty() ? call.ledger.chain() : claimed},
                          {"appName", "vtr-sandbox"}};
  for (const char* key : {"rpcEndpoint", "lcdEndpoint", "cosmosSdkVersion", "nodeVersion"}) {
    network.Append(key, "unknown");
  }
  return json::Write(json::Object{{"appVersion", "v1.3.2"},
                                  {"environment", json::Object{{"network", std::move(network)}}}});
}

constexpr Route kRoutes[] = {
    {"/verana/indexer/v1/block-height", GetTip},
    {"/verana/indexer/v1/changes/", GetChanges},
    {"/verana/indexer/v1/status", GetStatus},
    {"/verana/indexer/v1/version", GetVersion},
    {"/verana/tr/v1/get/", GetRow<ledger::TrustRegistry>, "trust_registry"},
    {"/verana/tr/v1/list", ListRows<ledger::TrustRegistry>, "trust_registries"},
    {"/verana/tr/v1/params", GetParameters, "tr"},
    {"/verana/cs/v1/get/", GetRow<ledger::CredentialSchema>, "schema"},
    {"/verana/cs/v1/js/", GetSchemaText},
    {"/verana/cs/v1/list", ListRows<ledger::CredentialSchema>, "schemas"},
    {"/verana/cs/v1/params", GetParameters, "cs"},
    {"/verana/perm/v1/get/", GetRow<ledger::Permission>, "permission"},
    {"/verana/perm/v1/list", ListRows<ledger::Permission>, "permissions"},
    {"/verana/perm/v1/permission-session/", GetRow<ledger::Session>, "session"},
    {"/verana/perm/v1/permission-sessions", ListRows<ledger::Session>, "sessions"},
    {"/verana/perm/v1/beneficiaries", GetBeneficiaries, "permissions"},
    {"/verana/dd/v1/get/", GetRow<ledger::DirectoryEntry>, "did"},
    {"/verana/dd/v1/list", ListRows<ledger::DirectoryEntry>, "dids"},
    {"/verana/dd/v1/params", GetParameters, "dd"},
    {"/verana/td/v1/get/", GetDeposit, "trust_deposit"},
    {"/verana/td/v1/params", GetParameters, "td"},
    {"/verana/tr/v1/history/", GetHistory, "TrustRegistry"},
    {"/verana/cs/v1/history/", GetHistory, "CredentialSchema"},
    {"/verana/perm/v1/history/", GetHistory, "Permission"},
    {"/verana/perm/v1/permission-session-history/", GetHistory, "PermissionSession"},
    {"/verana/dd/v1/history/", GetHistory, "DID"},
    {"/verana/td/v1/history/", GetHistory, "TrustDeposit"},
};

}  // namespace

std::span<const Route> V1Routes() { return kRoutes; }

}  // namespace vtr::sandbox
