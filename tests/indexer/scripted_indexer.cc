#include "tests/indexer/scripted_indexer.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::indexer {
namespace {

using json::Object;

struct Route {
  std::string type, get, row, list, rows;
};

const std::vector<Route>& Routes() {
  static const std::vector<Route> kRoutes = {
      {"TrustRegistry", "tr/v1/get", "trust_registry", "tr/v1/list", "trust_registries"},
      {"CredentialSchema", "cs/v1/get", "schema", "cs/v1/list", "schemas"},
      {"Permission", "perm/v1/get", "permission", "perm/v1/list", "permissions"},
      {"PermissionSession", "perm/v1/permission-session", "session", "perm/v1/permission-sessions",
       "sessions"},
      {"DID", "dd/v1/get", "did", "dd/v1/list", "dids"},
      {"TrustDeposit", "td/v1/get", "trust_deposit"}};
  return kRoutes;
}

std::string TimeOf(ledger::Height height) {
  return vtr::FormatTime(absl::FromUnixSeconds(5 * height));
}

}  // namespace

ScriptedIndexer::ScriptedIndexer()
    : server_(*http::Server::Start({}, [this](const http::Request& request, const auto& respond) {
        respond(Serve(request));
      })) {}

void ScriptedIndexer::Write(ledger::Height height, const std::string& type, const std::string& id,
                            const Object& changes, std::string_view message) {
  WriteRow(height, type, id, changes);
  WriteItem(height, type, id, changes, message);
}

void ScriptedIndexer::WriteRow(ledger::Height height, const std::string& type,
                               const std::string& id, const Object& changes) {
  const std::lock_guard lock(mutex_);
  std::vector<Version>& versions = tables_[type][id];
  json::Value row = Object{{type == "DID" ? "did" : "id", id}, {"created", TimeOf(height)}};
  if (!versions.empty()) row = versions.back().row;
  for (const auto& [name, value] : changes) row.Set(name, value);
  row.Set("modified", TimeOf(height));
  versions.push_back({height, std::move(row)});
}

void ScriptedIndexer::WriteItem(ledger::Height height, const std::string& type,
                                const std::string& id, const Object& changes,
                                std::string_view message) {
  const std::lock_guard lock(mutex_);
  blocks_[height].emplace_back(Object{{"timestamp", TimeOf(height)},
                                      {"entity_type", type},
                                      {"entity_id", id},
                                      {"msg", message},
                                      {"changes", changes}});
}

void ScriptedIndexer::Publish(ledger::Height height) {
  const std::lock_guard lock(mutex_);
  height_ = height;
  const std::string frame = json::Write(Object{{"type", "block-indexed"}, {"height", height}});
  for (const auto& listener : listeners_) {
    listener->Send(frame);
    listener->Send(frame);
  }
}

void ScriptedIndexer::SetFault(Fault fault) {
  const std::lock_guard lock(mutex_);
  fault_ = std::move(fault);
}

std::string ScriptedIndexer::url() const {
  return fmt::format("http://127.0.0.1:{}", server_->port());
}

int ScriptedIndexer::unpinned_reads() {
  const std::lock_guard lock(mutex_);
  return unpinned_reads_;
}

http::Response ScriptedIndexer::Serve(const http::Request& request) {
  const std::lock_guard lock(mutex_);
  if (auto reply = fault_ ? fault_(request) : std::nullopt) return *std::move(reply);
  if (request.path == "/verana/indexer/v1/events") {
    return http::AcceptWebSocket({.on_open = [this](const auto& listener) {
      const std::lock_guard opening(mutex_);
      listeners_.push_back(listener);
    }});
  }
  const auto reply = [&](int status, const json::Value& body) {
    return http::Response{.status = status,
                          .headers = {{"X-Height", std::to_string(height_)}},
                          .body = json::Write(body)};
  };
  const auto refuse = [&](int status, std::string_view error) {
    return reply(status, Object{{"error", error}, {"code", status}});
  };
  const auto at = ParseInt(request.header("At-Block-Height").value_or(""));
  if (!at && !request.path.starts_with("/verana/indexer/")) ++unpinned_reads_;
  if (height_ > 0 && at > height_) return refuse(409, "Requested height exceeds indexed height");
  if (request.path.starts_with("/verana/td/v1/get/") &&
      !request.path.starts_with("/verana/td/v1/get/verana1")) {
    return refuse(400, "Invalid account");
  }
  const std::optional<json::Value> body = Answer(request, at.value_or(height_));
  if (!body || body->is_null()) return refuse(404, body ? "Not Found" : "Not found");
  return reply(200, *body);
}

std::optional<json::Value> ScriptedIndexer::Answer(const http::Request& request,
                                                   ledger::Height at) {
  const std::string path = request.path.substr(std::string_view("/verana/").size());
  const std::string route = path.substr(0, path.rfind('/'));
  const std::string id = *PercentDecode(path.substr(route.size() + 1));
  if (path == "indexer/v1/block-height") return Object{{"height", height_}};
  if (path == "indexer/v1/version") {
    return Object{{"environment", Object{{"network", Object{{"chainId", "vna-test-1"}}}}}};
  }
  if (route == "indexer/v1/changes" && id != "0") return Changes(*ParseInt(id));
  if (path == "tr/v1/params") return Object{{"params", Object{{"trust_unit_price", 1'000'000}}}};
  if (id == "params") return json::Value();
  for (const Route& known : Routes()) {
    if (path == known.list) return Object{{known.rows, List(known.type, request, at)}};
    if (route != known.get) continue;
    json::Value row = Get(known.type, id, at);
    return row.is_null() ? row : Object{{known.row, std::move(row)}};
  }
  return std::nullopt;
}

json::Value ScriptedIndexer::Changes(ledger::Height height) {
  const auto next = blocks_.upper_bound(height);
  const bool has_items = height <= height_ && blocks_.contains(height);
  return Object{{"block_height", height},
                {"next_change_at", next == blocks_.end() ? json::Value() : next->first},
                {"activity", has_items ? blocks_[height] : json::Array()}};
}

json::Value ScriptedIndexer::Get(const std::string& type, const std::string& id,
                                 ledger::Height at) {
  const bool from_live_table = type == "Permission" && at == height_;
  json::Value row;
  for (const Version& version : tables_[type][id]) {
    if (version.height <= at || from_live_table) row = version.row;
  }
  if (row.is_null() || row["is_deleted"].is_true()) return {};
  if (type == "PermissionSession" && at < height_) row.Set("id", 1);
  return row;
}

json::Value ScriptedIndexer::List(const std::string& type, const http::Request& request,
                                  ledger::Height at) {
  const auto after = request.parameter(type == "DID" ? "modified" : "modified_after");
  std::vector<const Version*> found;
  for (const auto& [id, versions] : tables_[type]) {
    // The filters run before the newest version is chosen, so removed DIDs stay listed.
    const auto newest = std::find_if(versions.rbegin(), versions.rend(), [&](const Version& each) {
      return each.height <= at && !each.row["is_deleted"].is_true() &&
             each.row["modified"].string() > after.value_or("");
    });
    if (newest != versions.rend()) found.push_back(&*newest);
  }
  std::ranges::stable_sort(found, {}, &Version::height);
  found.resize(std::min<size_t>(found.size(), 1024));
  json::Array rows;
  for (const Version* version : found) {
    rows.push_back(version->row);
    if (type == "DID") rows.back().Set("modified", version->row["created"]);
  }
  return rows;
}

}  // namespace vtr::indexer
