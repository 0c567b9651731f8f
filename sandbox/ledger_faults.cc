// Rows that are written past the registry's rules.

#include <fmt/core.h>

#include <utility>

#include "lib/base/text.h"
#include "sandbox/ledger.h"

namespace vtr::sandbox {
namespace {

std::string WithSchemaId(std::string text, std::string_view uri) {
  const size_t brace = text.find('{');
  if (brace == std::string::npos || text.find("\"$id\"") != std::string::npos) return text;
  const bool has_members = !Trim(std::string_view(text).substr(brace + 1)).starts_with('}');
  text.insert(brace + 1, fmt::format("\n  \"$id\": \"{}\"{}", uri, has_members ? "," : ""));
  return text;
}

// Puts the row into `changed`, with whatever else the chain keeps of it.
template <typename Row, typename Map>
Full<Row>& Overlay(Row row, const Map& rows, Map& changed) {
  if constexpr (std::same_as<Key<Row>, int64_t>) {
    if (row.id == 0) row.id = rows.empty() ? 1 : rows.rbegin()->first + 1;
  }
  const Key<Row> key = KeyOf(row);
  Full<Row>& full = changed[key];
  if (rows.contains(key)) full = rows.at(key);
  static_cast<Row&>(full) = std::move(row);
  return full;
}

std::string_view LabelOf(Cause cause) {
  return cause == Cause::kStatistics ? "StatsUpdate" : "SyncLedger";
}

}  // namespace

vpr::Changes Ledger::NoChanges() const {
  vpr::Changes changes;
  changes.counters = state_.counters;
  return changes;
}

int64_t Ledger::Put(ledger::TrustRegistry row, Cause cause) {
  const std::lock_guard lock(mutex_);
  vpr::Changes changes = NoChanges();
  const int64_t id = Overlay(std::move(row), state_.trust_registries, changes.trust_registries).id;
  Publish(changes, LabelOf(cause));
  return id;
}

int64_t Ledger::Put(ledger::CredentialSchema row, Cause cause) {
  const std::lock_guard lock(mutex_);
  vpr::Changes changes = NoChanges();
  vpr::Schema& schema = Overlay(std::move(row), state_.schemas, changes.schemas);
  schema.json_schema = WithSchemaId(std::move(schema.json_schema), SchemaUri(schema.id));
  Publish(changes, LabelOf(cause));
  return schema.id;
}

int64_t Ledger::Put(ledger::Permission row, Cause cause) {
  const std::lock_guard lock(mutex_);
  vpr::Changes changes = NoChanges();
  vpr::Permission& permission = Overlay(std::move(row), state_.permissions, changes.permissions);
  // On v4, one with neither a start nor a process would count from its creation.
  if (!permission.effective_from) permission.vp_state = vpr::Process::kPending;
  Publish(changes, LabelOf(cause));
  return permission.id;
}

void Ledger::Put(ledger::Session row) {
  const std::lock_guard lock(mutex_);
  if (!row.created) row.created = Now();
  vpr::Changes changes = NoChanges();
  Overlay(std::move(row), state_.sessions, changes.sessions);
  Publish(changes, LabelOf(Cause::kMessage));
}

void Ledger::Put(ledger::DirectoryEntry row) {
  const std::lock_guard lock(mutex_);
  vpr::Changes changes = NoChanges();
  Overlay(std::move(row), state_.directory, changes.directory);
  Publish(changes, LabelOf(Cause::kMessage));
}

// The tokens that it gains or loses are minted or unminted, so that later messages find them.
void Ledger::Put(ledger::TrustDeposit row) {
  const std::lock_guard lock(mutex_);
  vpr::Changes changes = NoChanges();
  const auto before = state_.deposits.find(row.account);
  const int64_t gain = row.amount - (before != state_.deposits.end() ? before->second.amount : 0);
  vpr::TrustDeposit& deposit = Overlay(std::move(row), state_.deposits, changes.deposits);
  deposit.share = vpr::Decimal(deposit.amount);
  changes.balances = {{vpr::kMint, state_.balances[vpr::kMint] - gain},
                      {vpr::kDeposits, state_.balances[vpr::kDeposits] + gain}};
  Publish(changes, LabelOf(Cause::kMessage));
}

void Ledger::Put(ledger::Parameter row) {
  const std::lock_guard lock(mutex_);
  StageParameter(std::move(row));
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
  vpr::Changes changes = NoChanges();
  changes.removed_dids.insert(did);
  Publish(changes, LabelOf(Cause::kMessage));
}

}  // namespace vtr::sandbox
