#include "sandbox/ledger.h"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <utility>

#include "sandbox/registry/parameters.h"

namespace vtr::sandbox {
namespace {

// Enough for a thousand trust registries.
constexpr int64_t kFirstTokens = 10'000'000'000;

// The one edit that an Indexer makes to a schema's text.
void ReplaceSchemaId(std::string& text, const std::string& uri) {
  static const RE2 member(R"re(("\$id"\s*:\s*")[^"]*)re");
  RE2::Replace(&text, member, "\\1" + uri);
}

ledger::ExchangeRate RateOfTrustUnit(int64_t price) {
  return {.pair = ledger::AssetPair("TU", "tu"),
          .rate = std::to_string(price),
          .enabled = true,
          .expires = ParseTime("2200-01-01T00:00:00Z")};
}

bool IsIndexed(const ledger::Parameter& row) {
  const vpr::Parameter* parameter = vpr::FindParameter(row.name);
  return parameter == nullptr || parameter->is_indexed;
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
  ledger::Rows rows = all_but_digests(std::make_index_sequence<std::tuple_size_v<Tables> - 1>());
  std::erase_if(rows.parameters, std::not_fn(IsIndexed));
  return rows;
}

}  // namespace

Ledger::Ledger(std::string chain, bool production, ledger::ApiVersion version, OptionalTime genesis)
    : chain_(std::move(chain)),
      id_("vpr:verana:" + chain_),
      production_(production),
      version_(version) {
  for (const auto& [name, value] : state_.parameters) {
    StageQuietly(ledger::Parameter{.name = name, .value = value.ToDouble()});
  }
  for (const char* module : {"tr", "cs", "dd", "td"})
    Note("GlobalVariables", module, "CreateParams");
  if (is_v4()) StageQuietly(RateOfTrustUnit(state_.parameters.at("trust_unit_price").Floor()));
  Commit(0, genesis);
}

vpr::Ruling<int64_t> Ledger::Submit(const vpr::Message& message, absl::Time time) {
  const std::lock_guard lock(mutex_);
  ASSIGN_OR_RETURN(vpr::Changes changes, vpr::Execute(state_, message, time));
  if (changes.schemas.contains(changes.new_id)) {
    ReplaceSchemaId(changes.schemas.at(changes.new_id).json_schema, SchemaUri(changes.new_id));
  }
  const std::string_view name = vpr::FindMessageKind(message.name)->name;
  Publish(changes,
          name.starts_with("IncreaseActive") ? "IncreaseGovernanceFrameworkVersion" : name);
  return changes.new_id;
}

int64_t Ledger::Send(const vpr::Message& message, absl::Time time) {
  const vpr::Ruling<int64_t> id = Submit(message, time);
  if (!id.ok()) throw Refused(id.error());
  return *id;
}

void Ledger::Welcome(const std::string& account) {
  if (Read([&](const vpr::State& state) { return state.balances.contains(account); })) return;
  Send({"Mint", vpr::kGovernance, {{"account", account}, {"amount", kFirstTokens}}}, Now());
}

void Ledger::Publish(const vpr::Changes& changes, std::string_view message) {
  state_.Apply(changes);
  has_staged_rows_ |= !changes.balances.empty();
  for (const auto& [id, row] : changes.trust_registries) StageTrustRegistry(row, message);
  for (auto [id, row] : changes.schemas) {
    if (is_v4() && row.digest_algorithm.empty()) row.digest_algorithm = "sha384";
    Stage<ledger::CredentialSchema>(row, "CredentialSchema", message);
  }
  for (const auto& [id, row] : changes.permissions) {
    Incorporate(row.grantee);
    permission_ids_[row.did].insert(id);
    Stage<ledger::Permission>(row, "Permission", message);
  }
  for (const auto& [id, row] : changes.sessions) {
    Incorporate(row.controller);
    Stage<ledger::Session>(row, "PermissionSession", message);
  }
  for (const auto& [did, row] : changes.directory) {
    Incorporate(row.controller);
    if (is_v4()) SetDidOf(corporation_ids_.at(row.controller), did);
    Stage<ledger::DirectoryEntry>(row, "DID", message);
  }
  for (const std::string& did : changes.removed_dids) StageRemoval(did);
  for (const auto& [account, row] : changes.deposits) {
    Incorporate(account);
    Stage<ledger::TrustDeposit>(row, "TrustDeposit", "AdjustTrustDeposit");
  }
  for (const auto& [name, value] : changes.parameters) {
    StageParameter({.name = name, .value = value.ToDouble()});
    if (is_v4() && name == "trust_unit_price") StageQuietly(RateOfTrustUnit(value.Floor()));
  }
}

template <typename Row>
void Ledger::Stage(Full<Row> row, std::string_view entity_type, std::string_view message) {
  row.registry = id_;
  // A v4 Indexer has no directory.
  if (!is_v4() || entity_type != "DID") {
    Note(entity_type, fmt::format("{}", KeyOf(row)), message);
  }
  table<Row>().Stage(std::move(row));
}

void Ledger::StageTrustRegistry(vpr::TrustRegistry row, std::string_view message) {
  Incorporate(row.controller);
  row.registry = id_;
  const auto* before = table<ledger::TrustRegistry>().Newest(row.id);
  if (before == nullptr || !DiffersOnlyInGovernance(before->row, row)) {
    return Stage<ledger::TrustRegistry>(std::move(row), "TrustRegistry", message);
  }
  // The real Indexer then names no trust registry, only a row number of its own.
  Note("GovernanceFrameworkDocument", std::to_string(change_count_),
       "AddGovernanceFrameworkDocument");
  table<ledger::TrustRegistry>().Stage(std::move(row), /*removed=*/false, /*is_quiet=*/true);
}

void Ledger::StageParameter(ledger::Parameter row) {
  const vpr::Parameter* parameter = vpr::FindParameter(row.name);
  Note("GlobalVariables", std::string(parameter != nullptr ? parameter->module : "td"),
       "UpdateParams");
  StageQuietly(std::move(row));
}

void Ledger::StageRemoval(const std::string& did) {
  for (const ledger::Corporation& row : table<ledger::Corporation>().All()) {
    if (row.did == did) SetDidOf(row.id, "");
  }
  auto& directory = table<ledger::DirectoryEntry>();
  const auto* entry = directory.Newest(did);
  if (!entry || entry->removed) return;
  if (!is_v4()) Note("DID", did, "RemoveDID", {{"is_deleted", true}});
  directory.Stage(entry->row, /*removed=*/true);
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

absl::Time Ledger::TimeOf(Height height) const {
  const absl::Time now = Now() + clock_offset_;
  if (times_.empty()) return now;
  const auto later = times_.upper_bound(height);
  const auto& [last_height, last_time] = *std::prev(later);
  if (last_height == height || later != times_.end()) return last_time;
  // Lists are paged by time, so a new block does not share one.
  return std::max(now, last_time + absl::Milliseconds(1));
}

void Ledger::SetClockOffset(absl::Duration offset) {
  const std::lock_guard lock(mutex_);
  clock_offset_ = offset;
}

absl::Time Ledger::Clock() const {
  const std::lock_guard lock(mutex_);
  return TimeOf(height_ + 1);
}

absl::Time Ledger::TimeAt(Height height) const {
  const std::lock_guard lock(mutex_);
  return std::prev(times_.upper_bound(std::max<Height>(height, 1)))->second;
}

void Ledger::Seal(Height height, Notice notice, OptionalTime given) {
  if (!std::exchange(has_staged_rows_, false) && !given) return;
  const absl::Time time = given ? *given : TimeOf(height);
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

Height Ledger::Commit(int64_t empty_blocks, OptionalTime time) {
  const std::lock_guard lock(mutex_);
  Seal(++height_, Notice::kListed, time);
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
