#include <algorithm>

#include "lib/ledger/permission.h"
#include "sandbox/indexer_json.h"
#include "sandbox/indexer_routes.h"

namespace vtr::sandbox {
namespace {

template <typename Row>
Outcome GetRow(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(const Version<Row> version, Lookup<Row>(call));
  return Wrap(name, Render(version, {.at_height = call.at_height}));
}

Outcome GetDeposit(const Call& call, const char* name) {
  const std::string& account = call.argument;
  const auto fits = [](char c) { return IsDigit(c) || (c >= 'a' && c <= 'z'); };
  if (!account.starts_with("verana1") || account.size() < 17 ||
      !std::ranges::all_of(account, fits)) {
    return Refusal{400, "Invalid account address"};
  }
  return GetRow<ledger::TrustDeposit>(call, name);
}

bool Matches(const http::Request& request, const ledger::TrustRegistry& row) {
  return Passes(request, "controller", row.controller);
}
bool Matches(const http::Request& request, const ledger::CredentialSchema& row) {
  return Passes(request, "tr_id", row.trust_registry_id);
}
bool Matches(const http::Request& request, const ledger::Permission& row) {
  return Passes(request, "schema_id", row.schema_id) && Passes(request, "did", row.did) &&
         Passes(request, "grantee", row.grantee) && Passes(request, "perm_id", row.id) &&
         Passes(request, "type", ledger::Name(row.role)) &&
         Passes(request, "validator_perm_id", row.validator_id);
}
bool Matches(const http::Request& /*request*/, const ledger::Session& /*row*/) { return true; }
bool Matches(const http::Request& request, const ledger::DirectoryEntry& row) {
  return Passes(request, "account", row.controller);
}

Result<Order, Refusal> ReadOrder(std::string_view name) {
  if (name == "id") return Order::kId;
  if (name == "created") return Order::kCreated;
  if (name == "modified") return Order::kModified;
  return Refusal{400, fmt::format("Cannot sort by {}", Quote(name))};
}

// Whole seconds, or exactly three digits more.
Result<absl::Time, Refusal> ReadCursor(std::optional<std::string_view> text) {
  if (!text) return absl::InfinitePast();
  const OptionalTime time = ParseTime(*text);
  if (time && (*text == vtr::FormatTime(*time) || *text == FormatSeconds(*time))) return *time;
  return Refusal{400, fmt::format("{} is not a UTC time in seconds or milliseconds", Quote(*text))};
}

Result<size_t, Refusal> ReadPageSize(const http::Request& request, bool clamps) {
  const auto text = request.parameter("response_max_size");
  const std::optional<int64_t> size = text ? ParseInt(*text) : kDefaultPage;
  if (!size) return BadParameter();
  const int64_t clamped = std::clamp<int64_t>(*size, 1, kLargestPage);
  if (!clamps && clamped != *size) return Refusal{400, "response_max_size is out of range"};
  return static_cast<size_t>(clamped);
}

template <typename Row>
Outcome ListRows(const Call& call, const char* name) {
  constexpr bool kIsDirectory = std::same_as<Row, ledger::DirectoryEntry>;
  const http::Request& request = call.request;
  const std::string_view sort = Split(request.parameter("sort").value_or("-modified"), ',').front();
  Listing<Row> listing = {.at = call.at, .descending = sort.starts_with('-')};
  ASSIGN_OR_RETURN(listing.order, ReadOrder(sort.substr(listing.descending ? 1 : 0)));
  ASSIGN_OR_RETURN(listing.limit, ReadPageSize(request, !std::same_as<Row, ledger::TrustRegistry>));
  ASSIGN_OR_RETURN(const absl::Time after,
                   ReadCursor(request.parameter(kIsDirectory ? "modified" : "modified_after")));

  // At a height, the directory lists removed DIDs too, and takes `created` for `modified`.
  const bool is_directory_history = kIsDirectory && call.at_height;
  if (is_directory_history && listing.order == Order::kModified) listing.order = Order::kCreated;
  if (is_directory_history || listing.order != Order::kCreated) listing.after = after;
  listing.wanted = [&](const Version<Row>& version) {
    return (is_directory_history || !version.removed) && version.modified > after &&
           Matches(request, version.row) && !IsLost(call, version.row);
  };

  json::Array rows;
  for (const Version<Row>& version : call.ledger.List(listing)) {
    rows.emplace_back(Render(version, {.at_height = call.at_height, .in_list = true}));
  }
  return Wrap(name, std::move(rows));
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
    {"/verana/dd/v1/get/", GetRow<ledger::DirectoryEntry>, "did"},
    {"/verana/dd/v1/list", ListRows<ledger::DirectoryEntry>, "dids"},
    {"/verana/dd/v1/params", GetParameters, "dd"},
    {"/verana/td/v1/get/", GetDeposit, "trust_deposit"},
    {"/verana/td/v1/params", GetParameters, "td"},
};

}  // namespace

std::span<const Route> V1Routes() { return kRoutes; }

}  // namespace vtr::sandbox
