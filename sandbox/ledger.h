#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "lib/base/containers.h"
#include "lib/json/value.h"
#include "lib/ledger/step.h"
#include "sandbox/registry/messages.h"
#include "sandbox/table.h"

namespace vtr::sandbox {

// A message makes a resolver fetch the row's DID again; a statistics update does not.
enum class Cause { kMessage, kStatistics };

// Whether `changes/{h}` tells of an amendment.
enum class Notice { kListed, kNone };

// One item of a block's activity, in the Indexer's words.
struct Change {
  std::string entity_type;
  std::string entity_id;
  std::string message;
  json::Value details;
};

struct Block {
  absl::Time time;
  std::vector<Change> changes;
};

// What is thrown where a refusal was not expected.
class Refused : public std::runtime_error {
 public:
  explicit Refused(vpr::Refusal refusal)
      : std::runtime_error(refusal.rule + " " + refusal.message), refusal_(std::move(refusal)) {}
  const vpr::Refusal& refusal() const { return refusal_; }

 private:
  vpr::Refusal refusal_;
};

// The chain of one registry, with all its history. Messages change its state at once, and are then
// committed as a block. Safe from any thread.
//
// Rows name accounts by address. On v4 each address gets a corporation when it is first used, and a
// directory entry is its controller's DID.
class Ledger {
 public:
  // Block 1 holds the usual parameters.
  explicit Ledger(std::string chain, bool production = true,
                  ledger::ApiVersion version = ledger::ApiVersion::kV1, OptionalTime genesis = {});

  const std::string& chain() const { return chain_; }
  // "vpr:verana:" and the chain.
  const std::string& id() const { return id_; }
  bool production() const { return production_; }
  ledger::ApiVersion version() const { return version_; }
  bool is_v4() const { return version_ == ledger::ApiVersion::kV4; }
  Height height() const;
  std::string SchemaUri(int64_t id) const { return ledger::SchemaUri(id_, version_, id); }

  // Applies the message as of `time`, and stages what it changed. Returns the id of the row that it
  // made, or 0. Send throws Refused.
  vpr::Ruling<int64_t> Submit(const vpr::Message& message, absl::Time time);
  int64_t Send(const vpr::Message& message, absl::Time time);
  // Mints an account its first tokens, unless it has had some.
  void Welcome(const std::string& account);
  auto Read(const auto& read) const {
    const std::lock_guard lock(mutex_);
    return read(state_);
  }

  // The rest of this group is for faults: rows that break the rules, as a wrong Indexer may serve
  // them, and what the five modules do not cover.
  //
  // Stages a new or changed row and fills in its `registry`. An id of 0 takes the next free one,
  // which is returned. A schema gets its `$id` inserted if its text has none.
  int64_t Put(ledger::TrustRegistry row, Cause cause = Cause::kMessage);
  int64_t Put(ledger::CredentialSchema row, Cause cause = Cause::kMessage);
  int64_t Put(ledger::Permission row, Cause cause = Cause::kMessage);
  void Put(ledger::Session row);
  void Put(ledger::DirectoryEntry row);
  void Put(ledger::TrustDeposit row);
  void Put(ledger::Parameter row);
  // No block tells of these two. The first anchoring of a digest stands.
  void Put(ledger::ExchangeRate row);
  void Put(Digest row);
  // Stages the removal of a DID from the directory, if it is there.
  void Remove(const std::string& did);

  // Stages the row as `edit` leaves it. Throws if there is no such row.
  template <typename Row>
  void Edit(const Key<Row>& key, const std::function<void(Row&)>& edit) {
    Row row = Find<Row>(key).value();
    edit(row);
    Put(std::move(row));
  }

  // Makes a block of what is staged, even if that is nothing, then adds `empty_blocks` more.
  // Returns the new height. The block's time is by default the clock's.
  Height Commit(int64_t empty_blocks = 0, OptionalTime time = {});
  // The chain's clock runs at this distance from the wall's, and never behind its newest block.
  void SetClockOffset(absl::Duration offset);
  absl::Time Clock() const;
  // Adds what is staged to the newest block, as if that had been published unfinished.
  void CommitLate();
  // Adds what is staged to a block that is already published, as the Indexer's slower crawlers do.
  // The rows show from `height` on, up to any later version of theirs. Wakes nobody.
  void Amend(Height height, Notice notice);
  bool has_staged_changes() const;
  // Replaces the function by which `owner` hears each new height; an empty one ends that. It must
  // not call this ledger.
  void OnCommit(const void* owner, std::function<void(Height)> listener);

  // These four see staged changes too, so a unit test need not commit.
  template <typename Row>
  std::optional<Row> Find(const Key<Row>& key) const {
    const std::lock_guard lock(mutex_);
    const Version<Row>* version = std::get<Table<Row>>(tables_).Newest(key);
    return version && !version->removed ? std::optional<Row>(version->row) : std::nullopt;
  }
  std::vector<ledger::Permission> PermissionsOf(std::string_view did) const;
  ledger::Rows AllRows() const;
  // 0 for none.
  int64_t CorporationOf(std::string_view address) const;

  // The rest see committed blocks only. Rows are in order of key.
  ledger::Rows RowsAt(Height height) const;
  template <typename Row>
  std::optional<Version<Row>> VersionAt(const Key<Row>& key, Height height) const {
    const std::lock_guard lock(mutex_);
    const Version<Row>* version = std::get<Table<Row>>(tables_).At(key, height);
    return version ? std::optional(*version) : std::nullopt;
  }
  template <typename Row>
  std::vector<Version<Row>> List(const Listing<Row>& listing) const {
    const std::lock_guard lock(mutex_);
    return std::get<Table<Row>>(tables_).List(listing);
  }
  // Without changes for an empty block, and for one that does not exist yet.
  Block BlockAt(Height height) const;
  // Of the newest block up to that height that wrote a row.
  absl::Time TimeAt(Height height) const;
  std::optional<Height> NextChangeAfter(Height height) const;

 private:
  template <typename Row>
  Table<Row>& table() {
    return std::get<Table<Row>>(tables_);
  }
  // Applies them, and stages their rows. `message` is the Indexer's word for the cause.
  void Publish(const vpr::Changes& changes, std::string_view message);
  vpr::Changes NoChanges() const;
  template <typename Row>
  void Stage(Full<Row> row, std::string_view entity_type, std::string_view message);
  void StageTrustRegistry(vpr::TrustRegistry row, std::string_view message);
  void StageParameter(ledger::Parameter row);
  void StageRemoval(const std::string& did);
  void Note(std::string_view entity_type, std::string entity_id, std::string_view message,
            json::Object details = {});
  // On v4, stages a corporation for an address that has none.
  void Incorporate(const std::string& address);
  void SetDidOf(int64_t corporation, const std::string& did);
  template <typename Row>
  void StageQuietly(Row row) {
    if constexpr (requires { row.registry; }) row.registry = id_;
    has_staged_rows_ = true;
    table<Row>().Stage(std::move(row));
  }
  absl::Time TimeOf(Height height) const;
  void Seal(Height height, Notice notice = Notice::kListed, OptionalTime given = {});

  const std::string chain_;
  const std::string id_;
  const bool production_;
  const ledger::ApiVersion version_;

  // A listing's filter may look up other rows.
  mutable std::recursive_mutex mutex_;
  vpr::State state_;
  Height height_ = 0;
  absl::Duration clock_offset_;
  std::tuple<Table<ledger::TrustRegistry>, Table<ledger::CredentialSchema>,
             Table<ledger::Permission>, Table<ledger::Session>, Table<ledger::DirectoryEntry>,
             Table<ledger::TrustDeposit>, Table<ledger::Parameter>, Table<ledger::Corporation>,
             Table<ledger::ExchangeRate>, Table<Digest>>
      tables_;
  // Every permission that ever named the DID.
  StringMap<std::set<int64_t>> permission_ids_;
  StringMap<int64_t> corporation_ids_;
  std::vector<Change> staged_;
  bool has_staged_rows_ = false;
  int64_t change_count_ = 0;
  // Empty blocks take no room.
  std::map<Height, Block> blocks_;
  // Of every block that wrote a row, whether or not it said so.
  std::map<Height, absl::Time> times_;
  std::map<const void*, std::function<void(Height)>> listeners_;
};

}  // namespace vtr::sandbox
