#include "sandbox/ledger.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "lib/base/text.h"

namespace vtr::sandbox {
namespace {

std::vector<std::pair<std::string, double>> GenesisParameters() {
  std::vector<std::pair<std::string, double>> parameters = {
      {"trust_unit_price", 1'000'000},
      {"trust_registry_trust_deposit", 10},
      {"credential_schema_trust_deposit", 10},
      {"credential_schema_schema_max_size", 8192},
      {"did_directory_trust_deposit", 5},
      {"did_directory_grace_period", 30},
      {"trust_deposit_rate", 0.2},
      {"trust_deposit_share_value", 1},
      {"trust_deposit_reclaim_burn_rate", 0.6},
      {"user_agent_reward_rate", 0.2},
      {"wallet_user_agent_reward_rate", 0.2}};
  for (const char* role : {"holder", "issuer", "verifier", "issuer_grantor", "verifier_grantor"}) {
    parameters.emplace_back(
        fmt::format("credential_schema_{}_validation_validity_period_max_days", role), 3650);
  }
  return parameters;
}

std::string WithSchemaId(std::string text, std::string_view uri) {
  const size_t brace = text.find('{');
  if (brace == std::string::npos || text.find("\"$id\"") != std::string::npos) return text;
  const bool has_members = !Trim(std::string_view(text).substr(brace + 1)).starts_with('}');
  text.insert(brace + 1, fmt::format("\n  \"$id\": \"{}\"{}", uri, has_members ? "," : ""));
  return text;
}

bool DiffersOnlyInGovernance(ledger::TrustRegistry before, const ledger::TrustRegistry& after) {
  const bool governance_differs = before.versions != after.versions;
  before.versions = after.versions;
  return governance_differs && before == after;
}

// Gathers the rows that `read` finds in each table.
template <typename Tables, typename Read>
ledger::Rows Gather(const Tables& tables, const Read& read) {
  const auto all_but_digests = [&]<size_t... Index>(std::index_sequence<Index...>) {
    return ledger::Rows{read(std::get<Index>(tables))...};
  };
  return all_but_digests(std::make_index_sequence<std::tuple_size_v<Tables> - 1>());
}

}  // namespace

std::string_view ModuleOf(const ledger::Parameter& parameter) {
  const std::string& name = parameter.name;
  if (name.starts_with("trust_unit_") || name.starts_with("trust_registry_")) return "tr";
  if (name.starts_with("credential_schema_")) return "cs";
  return name.starts_with("did_directory_") ? "dd" : "td";
}

Ledger::Ledger(std::string chain, bool production, ledger::ApiVersion version)
    : chain_(std::move(chain)),
      id_("vpr:verana:" + chain_),
      production_(production),
      version_(version) {
  for (const auto& [name, value] : GenesisParameters()) {
    table<ledger::Parameter>().Stage({.registry = id_, .name = name, .value = value});
  }
  for (const char* module : {"tr", "cs", "dd", "td"})
    Note("GlobalVariables", module, "CreateParams");
  if (is_v4()) {
    Put(ledger::ExchangeRate{.pair = ledger::AssetPair("TU", "tu"),
                             .rate = "1000000",
                             .enabled = true,
                             .expires = ParseTime("2100-01-01T00:00:00Z")});
  }
  Commit();
}

Height Ledger::height() const {
  const std::lock_guard lock(mutex_);
  return height_;
}

void Ledger::Note(std::string_view entity_type, std::string entity_id, std::string_view message,
                  json::Object details) {
  has_staged_rows_ = true;
  // Stands for the changed fields, so that two changes of one row never look alike.
  details.Set("sequence", ++change_count_);
  staged_.push_back(
      {std::string(entity_type), std::move(entity_id), std::string(message), std::move(details)});
}

template <typename Row>
void Ledger::Stage(Row row, std::string_view entity_type, std::string_view message, Cause cause) {
  row.registry = id_;
  Note(entity_type, fmt::format("{}", KeyOf(row)),
       cause == Cause::kStatistics ? "StatsUpdate" : message);
  table<Row>().Stage(std::move(row));
}

template <typename Row>
void Ledger::StageQuietly(Row row) {
  if constexpr (requires { row.registry; }) row.registry = id_;
  has_staged_rows_ = true;
  table<Row>().Stage(std::move(row));
}

void Ledger::Incorporate(const std::string& address) {
  if (!is_v4()) return;
  const auto [entry, is_new] = corporation_ids_.try_emplace(address, corporation_ids_.size() + 1);
  if (is_new) StageQuietly(ledger::Corporation{.id = entry->second, .address = address});
}

void Ledger::SetDidOf(int64_t corporation, const std::string& did) {
  ledger::Corporation row = table<ledger::Corporation>().Newest(corporation)->row;
  row.did = did;
  StageQuietly(std::move(row));
}

int64_t Ledger::CorporationOf(std::string_view address) const {
  const std::lock_guard lock(mutex_);
  const auto found = corporation_ids_.find(address);
  return found != corporation_ids_.end() ? found->second : 0;
}

int64_t Ledger::Put(ledger::TrustRegistry row, Cause cause) {
  const std::lock_guard lock(mutex_);
  Incorporate(row.controller);
  auto& rows = table<ledger::TrustRegistry>();
  if (row.id == 0) row.id = rows.LastId() + 1;
  row.registry = id_;
  const int64_t id = row.id;
  const auto* before = rows.Newest(id);
  if (before && DiffersOnlyInGovernance(before->row, row)) {
    // The real Indexer then names no trust registry, only a row number of its own.
    Note("GovernanceFrameworkDocument", std::to_string(change_count_),
         "AddGovernanceFrameworkDocument");
    rows.Stage(std::move(row));
  } else {
    Stage(std::move(row), "TrustRegistry", before ? "UpdateTrustRegistry" : "CreateTrustRegistry",
          cause);
  }
  return id;
}

int64_t Ledger::Put(ledger::CredentialSchema row, Cause cause) {
  const std::lock_guard lock(mutex_);
  const auto& rows = table<ledger::CredentialSchema>();
  if (row.id == 0) row.id = rows.LastId() + 1;
  const int64_t id = row.id;
  row.json_schema = WithSchemaId(std::move(row.json_schema), SchemaUri(id));
  if (is_v4() && row.digest_algorithm.empty()) row.digest_algorithm = "sha384";
  Stage(std::move(row), "CredentialSchema",
        rows.Newest(id) ? "UpdateCredentialSchema" : "CreateCredentialSchema", cause);
  return id;
}

int64_t Ledger::Put(ledger::Permission row, Cause cause) {
  const std::lock_guard lock(mutex_);
  const auto& rows = table<ledger::Permission>();
  if (row.id == 0) row.id = rows.LastId() + 1;
  const int64_t id = row.id;
  permission_ids_[row.did].insert(id);
  Incorporate(row.grantee);
  const char* message = rows.Newest(id) ? "ExtendPermission" : "CreatePermission";
  if (row.revoked) message = "RevokePermission";
  if (row.slashed) message = "SlashPermissionTrustDeposit";
  Stage(std::move(row), "Permission", message, cause);
  return id;
}

void Ledger::Put(ledger::Session row) {
  const std::lock_guard lock(mutex_);
  if (!row.created) row.created = Now();
  Incorporate(row.controller);
  Stage(std::move(row), "PermissionSession", "CreateOrUpdatePermissionSession");
}

void Ledger::Put(ledger::DirectoryEntry row) {
  const std::lock_guard lock(mutex_);
  Incorporate(row.controller);
  if (is_v4()) return SetDidOf(corporation_ids_.at(row.controller), row.did);
  const auto* before = table<ledger::DirectoryEntry>().Newest(row.did);
  Stage(std::move(row), "DID", before && !before->removed ? "TouchDID" : "AddDID");
}

void Ledger::Put(ledger::TrustDeposit row) {
  const std::lock_guard lock(mutex_);
  Incorporate(row.account);
  Stage(std::move(row), "TrustDeposit", "AdjustTrustDeposit");
}

void Ledger::Put(ledger::Parameter row) {
  const std::lock_guard lock(mutex_);
  row.registry = id_;
  Note("GlobalVariables", std::string(ModuleOf(row)), "UpdateParams");
  table<ledger::Parameter>().Stage(std::move(row));
}

void Ledger::Put(ledger::ExchangeRate row) {
  const std::lock_guard lock(mutex_);
  StageQuietly(std::move(row));
}

void Ledger::Put(Digest row) {
  const std::lock_guard lock(mutex_);
  if (table<Digest>().Newest(row.digest) == nullptr) StageQuietly(std::move(row));
}

void Ledger::Remove(const std::string& did) {
  const std::lock_guard lock(mutex_);
  for (const ledger::Corporation& row : table<ledger::Corporation>().All()) {
    if (row.did == did) SetDidOf(row.id, "");
  }
  auto& directory = table<ledger::DirectoryEntry>();
  const auto* entry = directory.Newest(did);
  if (!entry || entry->removed) return;
  Note("DID", did, "RemoveDID", {{"is_deleted", true}});
  directory.Stage(entry->row, /*removed=*/true);
}

absl::Time Ledger::TimeOf(Height height) const {
  if (times_.empty()) return Now();
  const auto later = times_.upper_bound(height);
  const auto& [last_height, last_time] = *std::prev(later);
  if (last_height == height || later != times_.end()) return last_time;
  // Lists are paged by time, so a new block does not share one.
  return std::max(Now(), last_time + absl::Milliseconds(1));
}

void Ledger::Seal(Height height, Notice notice) {
  if (!std::exchange(has_staged_rows_, false)) return;
  const absl::Time time = TimeOf(height);
  times_[height] = time;
  std::apply([&](auto&... table) { (table.Seal(height, time), ...); }, tables_);
  if (notice == Notice::kListed && !staged_.empty()) {
    Block& block = blocks_[height];
    block.time = time;
    std::ranges::move(staged_, std::back_inserter(block.changes));
    std::ranges::stable_sort(block.changes, {}, [](const Change& change) {
      return std::tie(change.entity_type, change.entity_id);
    });
  }
  staged_.clear();
}

Height Ledger::Commit(int64_t empty_blocks) {
  const std::lock_guard lock(mutex_);
  Seal(++height_);
  height_ += empty_blocks;
  for (const auto& [owner, listener] : listeners_) listener(height_);
  return height_;
}

void Ledger::CommitLate() {
  const std::lock_guard lock(mutex_);
  Seal(height_);
}

void Ledger::Amend(Height height, Notice notice) {
  const std::lock_guard lock(mutex_);
  if (height < 1 || height > height_) throw std::out_of_range("that block is not published");
  Seal(height, notice);
}

bool Ledger::has_staged_changes() const {
  const std::lock_guard lock(mutex_);
  return has_staged_rows_;
}

void Ledger::OnCommit(const void* owner, std::function<void(Height)> listener) {
  const std::lock_guard lock(mutex_);
  listeners_.erase(owner);
  if (listener) listeners_.emplace(owner, std::move(listener));
}

std::vector<ledger::Permission> Ledger::PermissionsOf(std::string_view did) const {
  const std::lock_guard lock(mutex_);
  std::vector<ledger::Permission> permissions;
  const auto ids = permission_ids_.find(did);
  if (ids == permission_ids_.end()) return permissions;
  for (const int64_t id : ids->second) {
    const ledger::Permission& row = std::get<Table<ledger::Permission>>(tables_).Newest(id)->row;
    if (row.did == did) permissions.push_back(row);
  }
  return permissions;
}

ledger::Rows Ledger::AllRows() const {
  const std::lock_guard lock(mutex_);
  return Gather(tables_, [](const auto& table) { return table.All(); });
}

ledger::Rows Ledger::RowsAt(Height height) const {
  const std::lock_guard lock(mutex_);
  return Gather(tables_, [&]<typename Row>(const Table<Row>& table) {
    std::vector<Row> rows;
    for (Version<Row>& version : table.List({.at = height})) rows.push_back(std::move(version.row));
    return rows;
  });
}

Block Ledger::BlockAt(Height height) const {
  const std::lock_guard lock(mutex_);
  const auto found = blocks_.find(height);
  return found == blocks_.end() ? Block{} : found->second;
}

std::optional<Height> Ledger::NextChangeAfter(Height height) const {
  const std::lock_guard lock(mutex_);
  const auto next = blocks_.upper_bound(height);
  return next == blocks_.end() ? std::nullopt : std::optional(next->first);
}

}  // namespace vtr::sandbox
