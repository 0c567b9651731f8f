#include <algorithm>

#include "lib/ledger/permission.h"
#include "sandbox/api/routes.h"
#include "sandbox/api/v4_json.h"

namespace vtr::sandbox {
namespace v4 {
namespace {

// Without gf_data=all, only the active framework is shown.
json::Object WithFrameworks(json::Object row, const http::Request& request) {
  json::Value* versions = row.Find("versions");
  if (versions == nullptr || request.parameter("gf_data") == "all") return row;
  std::erase_if(versions->mutable_array(), [&](const json::Value& version) {
    return request.parameter("gf_data") == "none" ||
           version["version"] != *row.Find("active_version");
  });
  return row;
}

template <typename Row>
Outcome GetEntity(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(const Version<Row> version, Lookup<Row>(call));
  json::Value body;
  body.Set(name, WithFrameworks(
                     Render(call.ledger, version, {.at_height = call.at_height, .now = call.now}),
                     call.request));
  if (std::same_as<Row, ledger::Corporation>) body.Set("block_height", call.at);
  return json::Write(body);
}

Outcome GetCorporationsDeposit(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(const auto corporation, Lookup<ledger::Corporation>(call));
  Call by_address = call;
  by_address.argument = corporation.row.address;
  return GetEntity<ledger::TrustDeposit>(by_address, name);
}

Outcome GetDigest(const Call& call, const char* name) {
  const auto version = Lookup<Digest>(call);
  if (!version.ok()) return Refusal{404, "Digest not found"};
  return Wrap(name, json::Object{{"digest", call.argument},
                                 {"created", vtr::FormatTime(version->row.created)}});
}

struct Window {
  int64_t least = 0;
  int64_t past = INT64_MAX;
  size_t limit = kDefaultPage;
  bool descending = true;

  bool Holds(int64_t id) const { return least <= id && id < past; }
};

Result<Window, Refusal> ReadWindow(const http::Request& request) {
  const auto number = [&](std::string_view name, int64_t otherwise) {
    const auto text = request.parameter(name);
    return text ? ParseInt(*text) : otherwise;
  };
  const auto least = number("min_id", 0);
  const auto past = number("max_id", INT64_MAX);
  const auto limit = number("limit", kDefaultPage);
  const std::string_view sort = request.parameter("sort").value_or("-id");
  if (!least || !past) return Refusal{400, "min_id and max_id must be integers"};
  if (limit < 1 || limit > kLargestPage) return Refusal{400, "limit must be from 1 to 1024"};
  if (sort != "id" && sort != "-id") return Refusal{400, "sort must be id or -id"};
  return Window{*least, *past, static_cast<size_t>(*limit), sort == "-id"};
}

template <typename Row>
bool Fits(const Call& call, const Version<Row>& version) {
  const http::Request& request = call.request;
  const Row& row = version.row;
  bool matches = version.modified > ParseTime(request.parameter("modified_after").value_or(""));
  if constexpr (requires { row.did; }) matches &= Passes(request, "did", row.did);
  if constexpr (requires { row.address; })
    matches &= Passes(request, "policy_address", row.address);
  if constexpr (requires { row.trust_registry_id; }) {
    matches &= Passes(request, "ecosystem_id", row.trust_registry_id);
  }
  if constexpr (requires { row.role; }) {
    matches &= Passes(request, "role", ledger::Name(row.role)) &&
               Passes(request, "schema_id", row.schema_id);
  }
  return matches && !IsLost(call, row);
}

template <typename Row>
Outcome ListEntities(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(const Window window, ReadWindow(call.request));
  Listing<Row> listing = {.at = call.at, .descending = window.descending, .limit = window.limit};
  // The real list has the corporations that existed at the height, but as they are now.
  if (std::same_as<Row, ledger::Corporation>) listing.at = call.tip;
  listing.wanted = [&](const Version<Row>& version) {
    return window.Holds(version.row.id) && version.first_height <= call.at && Fits(call, version);
  };
  json::Array rows;
  for (const Version<Row>& version : call.ledger.List(listing)) {
    rows.emplace_back(WithFrameworks(
        Render(call.ledger, version, {call.at_height, true, false, call.now}), call.request));
  }
  return Wrap(name, std::move(rows));
}

// Rates are numbered in the order of their making.
Outcome ListRates(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(const Window window, ReadWindow(call.request));
  json::Array rows;
  int64_t id = 0;
  for (const auto& version :
       call.ledger.List<ledger::ExchangeRate>({.at = call.at, .order = Order::kCreated})) {
    if (window.Holds(++id)) rows.emplace_back(Render(version.row, id, version.modified));
  }
  if (window.descending) std::ranges::reverse(rows);
  rows.resize(std::min(rows.size(), window.limit));
  return Wrap(name, std::move(rows));
}

Outcome GetChanges(const Call& call, const char* /*name*/) {
  const std::optional<Height> next = call.ledger.NextChangeAfter(call.at);
  return json::Write(
      json::Object{{"block_height", call.at},
                   {"next_change_at", next && *next <= call.tip ? json::Value(*next) : nullptr},
                   {"activity", v4::RenderActivity(call.ledger.BlockAt(call.at), call.at)}});
}

Outcome GetStatus(const Call& /*call*/, const char* /*name*/) {
  return json::Write(json::Object{{"is_running", true}, {"is_crawling", true}});
}

Outcome GetVersion(const Call& call, const char* /*name*/) {
  const std::string& claimed = call.distortion.chain;
  const json::Object network = {{"chain_id", claimed.empty() ? call.ledger.chain() : claimed},
                                {"app_name", "vtr-sandbox"}};
  return json::Write(
      json::Object{{"app_version", "v1.3.1"}, {"environment", json::Object{{"network", network}}}});
}

constexpr Route kRoutes[] = {
    {"/v4/indexer/block-height", GetTip},
    {"/v4/indexer/changes", GetChanges},
    {"/v4/indexer/status", GetStatus},
    {"/v4/indexer/version", GetVersion},
    {"/v4/ecosystem/get/", GetEntity<ledger::TrustRegistry>, "ecosystem"},
    {"/v4/ecosystem/list", ListEntities<ledger::TrustRegistry>, "ecosystems"},
    {"/v4/ecosystem/params", GetParameters, "tr"},
    {"/v4/credential-schema/get/", GetEntity<ledger::CredentialSchema>, "schema"},
    {"/v4/credential-schema/js/", GetSchemaText},
    {"/v4/credential-schema/list", ListEntities<ledger::CredentialSchema>, "schemas"},
    {"/v4/credential-schema/params", GetParameters, "cs"},
    {"/v4/participant/get/", GetEntity<ledger::Permission>, "participant"},
    {"/v4/participant/list", ListEntities<ledger::Permission>, "participants"},
    {"/v4/participant/participant-session/", GetEntity<ledger::Session>, "session"},
    {"/v4/corporation/get/", GetEntity<ledger::Corporation>, "corporation"},
    {"/v4/corporation/list", ListEntities<ledger::Corporation>, "corporations"},
    {"/v4/trust-deposit/get/", GetCorporationsDeposit, "trust_deposit"},
    {"/v4/trust-deposit/params", GetParameters, "td"},
    {"/v4/di/get/", GetDigest, "digest"},
    {"/v4/exchange-rate/list", ListRates, "exchange_rates"},
};

}  // namespace
}  // namespace v4

std::span<const Route> V4Routes() { return v4::kRoutes; }

}  // namespace vtr::sandbox
