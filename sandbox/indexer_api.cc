#include "sandbox/indexer_api.h"

#include <fmt/core.h>

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/json/write.h"
#include "lib/ledger/permission.h"
#include "sandbox/indexer_json.h"

namespace vtr::sandbox {
namespace {

constexpr int64_t kDefaultPage = 64;
constexpr int64_t kLargestPage = 1024;

// A request whose height has been checked.
struct Call {
  const Ledger& ledger;
  const http::Request& request;
  const Distortion& distortion;
  Height tip;
  Height at;
  bool at_height;
  // What follows the route in the path, decoded.
  std::string argument;
};

struct Refusal {
  int status;
  std::string error;
};
using Outcome = Result<std::string, Refusal>;

Refusal BadParameter() { return {422, "Parameters validation error!"}; }

std::string Wrap(const char* name, json::Value value) {
  json::Value body;
  body.Set(name, std::move(value));
  return json::Write(body);
}

const char* KindOf(const ledger::TrustRegistry& /*row*/) { return "tr"; }
const char* KindOf(const ledger::CredentialSchema& /*row*/) { return "cs"; }
const char* KindOf(const ledger::Permission& /*row*/) { return "perm"; }
const char* KindOf(const ledger::Session& /*row*/) { return "session"; }
const char* KindOf(const ledger::DirectoryEntry& /*row*/) { return "dd"; }
const char* KindOf(const ledger::TrustDeposit& /*row*/) { return "td"; }
const char* KindOf(const ledger::Parameter& /*row*/) { return "params"; }

template <typename Row>
bool IsLost(const Call& call, const Row& row) {
  return call.distortion.lost(fmt::format("{}/{}", KindOf(row), KeyOf(row)));
}

template <typename Row>
Result<Version<Row>, Refusal> Lookup(const Call& call) {
  std::optional<Version<Row>> version;
  if constexpr (std::same_as<Key<Row>, int64_t>) {
    const std::optional<int64_t> id = ParseInt(call.argument);
    if (!id) return BadParameter();
    version = call.ledger.VersionAt<Row>(*id, call.at);
  } else {
    version = call.ledger.VersionAt<Row>(call.argument, call.at);
  }
  // Without a height, a removed DID still answers.
  if (!version || (version->removed && call.at_height) || IsLost(call, version->row)) {
    return Refusal{404, "Not Found"};
  }
  return *std::move(version);
}

template <typename Row>
Outcome GetRow(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(const Version<Row> version, Lookup<Row>(call));
  return Wrap(name, Render(version, {.at_height = call.at_height}));
}

Outcome GetSchemaText(const Call& call, const char* /*name*/) {
  ASSIGN_OR_RETURN(const auto version, Lookup<ledger::CredentialSchema>(call));
  return version.row.json_schema;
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

// Whether a row passes the filter `name`, if the request has one.
template <typename T>
bool Passes(const http::Request& request, std::string_view name, const T& value) {
  const auto wanted = request.parameter(name);
  return !wanted || *wanted == fmt::format("{}", value);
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

Outcome GetParameters(const Call& call, const char* module) {
  json::Object parameters;
  for (const auto& version : call.ledger.List<ledger::Parameter>({.at = call.at})) {
    if (ModuleOf(version.row) != module || IsLost(call, version.row)) continue;
    parameters.Append(version.row.name, version.row.value);
  }
  if (parameters.empty()) return Refusal{404, "Module parameters not found"};
  return Wrap("params", std::move(parameters));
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

Outcome GetTip(const Call& call, const char* /*name*/) { return BlockIndexed(call.tip); }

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

struct Route {
  // One that ends in a slash takes an argument.
  std::string_view path;
  Outcome (*answer)(const Call&, const char* name);
  const char* name = "";
};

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

Outcome Dispatch(const Ledger& ledger, Height tip, const http::Request& request,
                 const Distortion& distortion) {
  const std::string_view path = request.path;
  const Route* route = std::ranges::find_if(kRoutes, [&](const Route& candidate) {
    return candidate.path.ends_with('/') ? path.starts_with(candidate.path)
                                         : path == candidate.path;
  });
  if (route == std::end(kRoutes) || request.method != "GET") return Refusal{404, "Not found"};
  const std::optional<std::string> argument = PercentDecode(path.substr(route->path.size()));
  if (!argument) return Refusal{400, "The path is not properly escaped"};

  const std::string_view header = request.header("At-Block-Height").value_or("");
  const std::optional<Height> at = header.empty() ? tip : ParseInt(header);
  if (!at || *at < 0) return Refusal{400, "At-Block-Height is not a height"};
  if (*at > tip && tip > 0) {
    return Refusal{409, fmt::format("Height {} is past the indexed height, {}", *at, tip)};
  }
  return route->answer(
      {ledger, request, distortion, tip, std::min(*at, tip), !header.empty(), *argument},
      route->name);
}

}  // namespace

std::string BlockIndexed(Height tip) {
  return json::Write(json::Object{
      {"type", "block-indexed"}, {"height", tip}, {"timestamp", FormatSeconds(Now())}});
}

http::Response AnswerAsIndexer(const Ledger& ledger, Height tip, const http::Request& request,
                               const Distortion& distortion) {
  http::Response response = {.content_type = "application/json; charset=utf-8",
                             .headers = {{"X-Height", std::to_string(tip)},
                                         {"X-Indexer-Status", "running"},
                                         {"X-Crawling-Status", "active"}}};
  if (Outcome outcome = Dispatch(ledger, tip, request, distortion); outcome.ok()) {
    response.body = *std::move(outcome);
  } else {
    const auto& [status, error] = outcome.error();
    response.status = status;
    response.body = json::Write(json::Object{{"error", error}, {"code", status}});
  }
  return response;
}

}  // namespace vtr::sandbox
