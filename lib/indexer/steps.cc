#include "lib/indexer/steps.h"

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <algorithm>
#include <utility>

#include "lib/crypto/digest.h"

namespace vtr::indexer {
namespace {

// Calls `visit(kind, key, did, account)` for each row that names a DID or an account.
template <typename Visit>
void ForEachParty(const ledger::Rows& rows, Visit visit) {
  for (const auto& row : rows.trust_registries) {
    visit(Kind::kTrustRegistry, std::to_string(row.id), row.did, row.controller);
  }
  for (const auto& row : rows.permissions) {
    visit(Kind::kPermission, std::to_string(row.id), row.did, row.grantee);
  }
  for (const auto& row : rows.directory) {
    visit(Kind::kDirectoryEntry, row.did, row.did, row.controller);
  }
  for (const auto& row : rows.sessions) {
    visit(Kind::kSession, row.id, std::string(), row.controller);
  }
  for (const auto& row : rows.corporations) {
    visit(Kind::kCorporation, std::to_string(row.id), row.did, std::to_string(row.id));
  }
}

Result<std::vector<ledger::TrustDeposit>> ReadDeposits(Dialect& dialect, KeySet accounts, At at) {
  Keys keys;
  keys[Kind::kDeposit] = std::move(accounts);
  ASSIGN_OR_RETURN(Reading reading, dialect.Read(keys, at));
  return std::move(reading.rows.deposits);
}

Keys KeysOf(const ledger::Step& step) {
  Keys keys;
  ForEachParty(step.rows, [&](Kind kind, const std::string& key, const auto&, const auto&) {
    keys[kind].insert(key);
  });
  for (const auto& row : step.rows.schemas) keys[Kind::kSchema].insert(std::to_string(row.id));
  for (const auto& row : step.rows.deposits) keys[Kind::kDeposit].insert(row.account);
  if (!step.rows.parameters.empty()) keys.try_emplace(Kind::kParameters);
  if (!step.rows.exchange_rates.empty()) keys.try_emplace(Kind::kExchangeRates);
  for (const std::string& did : step.removed_dids) keys[Kind::kDirectoryEntry].insert(did);
  return keys;
}

std::vector<Change> Unapplied(std::vector<Change> changes, const ledger::Cursor& cursor) {
  const absl::flat_hash_set<int64_t> applied(cursor.applied.begin(), cursor.applied.end());
  std::erase_if(changes,
                [&](const Change& change) { return applied.contains(change.fingerprint); });
  return changes;
}

// Reads what the changes of one block name.
class StepBuilder {
 public:
  // `cursor` is at the block's height, and holds the items that came before these.
  StepBuilder(Dialect& dialect, const Block& block, ledger::Cursor cursor, ledger::Height tip)
      : dialect_(dialect),
        block_(block),
        at_{block.height, tip},
        step_{.cursor = std::move(cursor)} {}

  Result<ledger::Step> Build() && {
    for (const Change& change : block_.changes) {
      wanted_[change.kind].insert(change.key);
      if (!change.statistics_only) touched_[change.kind].insert(change.key);
    }
    KeySet accounts = std::exchange(wanted_[Kind::kDeposit], {});
    ASSIGN_OR_RETURN(Reading reading, dialect_.Read(wanted_, at_));
    step_.rows = std::move(reading.rows);
    if (wanted_.contains(Kind::kGovernance)) RETURN_IF_ERROR(ReloadTrustRegistries());

    RETURN_IF_ERROR(NoteRemovedDids());
    NoteTouched(accounts);
    ASSIGN_OR_RETURN(step_.rows.deposits, ReadDeposits(dialect_, std::move(accounts), at_));
    NoteApplied(reading.permissions_modified);
    return std::move(step_);
  }

 private:
  // The block does not say whose governance changed; the height before it does.
  Status ReloadTrustRegistries() {
    ASSIGN_OR_RETURN(auto all, dialect_.AllTrustRegistries(at_));
    ASSIGN_OR_RETURN(const auto before, dialect_.AllTrustRegistries({at_.height - 1, at_.tip}));
    absl::flat_hash_map<int64_t, const ledger::TrustRegistry*> earlier;
    for (const ledger::TrustRegistry& row : before) earlier[row.id] = &row;

    for (ledger::TrustRegistry& row : all) {
      const std::string key = std::to_string(row.id);
      const ledger::TrustRegistry* was = earlier[row.id];
      if (was == nullptr || *was != row) touched_[Kind::kTrustRegistry].insert(key);
      if (!wanted_[Kind::kTrustRegistry].contains(key)) {
        step_.rows.trust_registries.push_back(std::move(row));
      }
    }
    return {};
  }

  Status NoteRemovedDids() {
    KeySet absent = wanted_[Kind::kDirectoryEntry];
    for (const ledger::DirectoryEntry& entry : step_.rows.directory) absent.erase(entry.did);
    step_.removed_dids.assign(absent.begin(), absent.end());
    if (absent.empty()) return {};
    // An Indexer that has just dropped its tables has no DIDs either, and may still give its
    // height.
    ASSIGN_OR_RETURN(const Block again, dialect_.BlockAt(at_));
    if (again.changes.size() >= block_.changes.size()) return {};
    return Fail(Code::kUnavailable, "the Indexer has lost the items of block {}", at_.height);
  }

  // Also adds the accounts of what was touched: an account's deposit can be older than the first
  // row that names it, and a fresh sync would have it.
  void NoteTouched(KeySet& accounts) {
    KeySet dids = touched_[Kind::kDirectoryEntry];
    ForEachParty(step_.rows, [&](Kind kind, const auto& key, const auto& did, const auto& account) {
      if (!touched_[kind].contains(key)) return;
      if (!did.empty()) dids.insert(did);
      accounts.insert(account);
    });
    step_.touched_dids.assign(dids.begin(), dids.end());
    step_.touched_trust_registries = TouchedIds(Kind::kTrustRegistry, step_.rows.trust_registries);
    step_.touched_schemas = TouchedIds(Kind::kSchema, step_.rows.schemas);
  }

  template <typename Row>
  std::vector<int64_t> TouchedIds(Kind kind, const std::vector<Row>& rows) {
    std::vector<int64_t> ids;
    for (const Row& row : rows) {
      if (touched_[kind].contains(std::to_string(row.id))) ids.push_back(row.id);
    }
    std::ranges::sort(ids);
    return ids;
  }

  // At the tip, permissions come from live tables that can already hold part of the next block.
  // Leaving such an item unapplied has it read again, from history, once the tip has moved on.
  void NoteApplied(const std::map<std::string, absl::Time>& permissions_modified) {
    for (const Change& change : block_.changes) {
      if (change.kind == Kind::kPermission && at_.height == at_.tip && block_.time) {
        const auto modified = permissions_modified.find(change.key);
        if (modified != permissions_modified.end() && modified->second > *block_.time) continue;
      }
      step_.cursor.applied.push_back(change.fingerprint);
    }
  }

  Dialect& dialect_;
  const Block& block_;
  const At at_;
  Keys wanted_;
  // Those of `wanted_` that a message changed.
  Keys touched_;
  ledger::Step step_;
};

Result<ledger::Step> ReadFirstStepFrom(Dialect& dialect, std::optional<ledger::Height> next,
                                       ledger::Height tip) {
  while (next && *next <= tip) {
    ASSIGN_OR_RETURN(const Block block, dialect.BlockAt({*next, tip}));
    if (!block.changes.empty()) return StepBuilder(dialect, block, {block.height}, tip).Build();
    next = block.next_change;
  }
  return ledger::Step{.cursor = {tip}};
}

// The parameters are set at genesis, and no block need name them.
Result<ledger::Step> ReadStepFromGenesis(Dialect& dialect, ledger::Height tip) {
  ASSIGN_OR_RETURN(ledger::Step step, ReadFirstStepFrom(dialect, 1, tip));
  const Keys parameters{{Kind::kParameters, {}}};
  ASSIGN_OR_RETURN(Reading reading, dialect.Read(parameters, {step.cursor.height, tip}));
  step.rows.parameters = std::move(reading.rows.parameters);
  return step;
}

Result<ledger::Step> ReadAnnounced(Dialect& dialect, const ledger::Cursor& cursor,
                                   ledger::Height tip) {
  if (cursor.height == 0) return ReadStepFromGenesis(dialect, tip);
  ASSIGN_OR_RETURN(Block block, dialect.BlockAt({cursor.height, tip}));
  block.changes = Unapplied(std::move(block.changes), cursor);
  if (!block.changes.empty()) return StepBuilder(dialect, block, cursor, tip).Build();
  return ReadFirstStepFrom(dialect, block.next_change, tip);
}

// `rows` holds every exchange rate.
ledger::Bookmark BookmarkAfter(ledger::Bookmark bookmark, const ledger::Rows& rows) {
  for (const ledger::Corporation& row : rows.corporations) {
    bookmark.last_corporation = std::max(bookmark.last_corporation, row.id);
    bookmark.corporations_modified = std::max(bookmark.corporations_modified, row.modified);
  }
  std::string rates;
  for (const ledger::ExchangeRate& row : rows.exchange_rates) {
    rates += fmt::format("{} {} {} {} {}\n", row.pair, row.rate, row.scale, row.enabled,
                         row.expires ? vtr::FormatTime(*row.expires) : "");
  }
  bookmark.exchange_rates = rates.empty() ? 0 : crypto::Fingerprint(rates);
  return bookmark;
}

Status AddUnannounced(Dialect& dialect, At at, ledger::Step& step) {
  ledger::Bookmark& bookmark = step.cursor.bookmark;
  ASSIGN_OR_RETURN(ledger::Rows rows, dialect.Unannounced(bookmark, at));
  const ledger::Bookmark before = std::exchange(bookmark, BookmarkAfter(bookmark, rows));
  bookmark.is_unsettled = bookmark.corporations_modified != before.corporations_modified;
  if (bookmark.exchange_rates != before.exchange_rates) {
    step.rows.exchange_rates = std::move(rows.exchange_rates);
  }
  step.rows.corporations = std::move(rows.corporations);

  // A block can name a deposit before the Indexer lists its corporation.
  KeySet accounts;
  for (const ledger::Corporation& row : step.rows.corporations) {
    accounts.insert(std::to_string(row.id));
    if (!row.did.empty()) step.touched_dids.push_back(row.did);
  }
  for (const ledger::TrustDeposit& row : step.rows.deposits) accounts.erase(row.account);
  ASSIGN_OR_RETURN(const auto deposits, ReadDeposits(dialect, std::move(accounts), at));
  step.rows.deposits.insert(step.rows.deposits.end(), deposits.begin(), deposits.end());
  return {};
}

}  // namespace

Result<ledger::Step> ReadInitialStep(Dialect& dialect, ledger::Height tip) {
  const At at{std::max<ledger::Height>(tip - 1, 0), tip};
  ledger::Step step{.cursor = {.height = at.height, .version = dialect.version()}, .initial = true};
  if (at.height == 0) return step;

  // Before the rows, so that an item which arrives meanwhile counts as late and is not lost.
  ASSIGN_OR_RETURN(const Block block, dialect.BlockAt(at));
  for (const Change& change : block.changes) step.cursor.applied.push_back(change.fingerprint);

  ASSIGN_OR_RETURN(ledger::Step all, ReadSurvey(dialect, at));
  step.rows = std::move(all.rows);
  step.cursor.bookmark = BookmarkAfter({}, step.rows);

  Keys unlisted;
  ASSIGN_OR_RETURN(unlisted[Kind::kSession], dialect.UnlistedSessions(at));
  ASSIGN_OR_RETURN(Reading reading, dialect.Read(unlisted, at));
  std::ranges::move(reading.rows.sessions, std::back_inserter(step.rows.sessions));
  return step;
}

Result<ledger::Step> ReadSurvey(Dialect& dialect, At at) {
  ASSIGN_OR_RETURN(Reading reading, dialect.AllRows(at));
  KeySet accounts;
  ForEachParty(reading.rows, [&](Kind, const auto&, const auto&, const std::string& account) {
    accounts.insert(account);
  });
  ASSIGN_OR_RETURN(reading.rows.deposits, ReadDeposits(dialect, std::move(accounts), at));
  return ledger::Step{.cursor = {at.height},
                      .rows = std::move(reading.rows),
                      .removed_dids = std::move(reading.removed_dids)};
}

Result<std::optional<ledger::Step>> ReadAgain(Dialect& dialect, const ledger::Step& doubts,
                                              const ledger::Cursor& cursor, ledger::Height tip) {
  const At at{cursor.height, tip};
  ASSIGN_OR_RETURN(Reading reading, dialect.Read(KeysOf(doubts), at));
  if (at.height == tip) {
    // The live tables, which answer at the tip, may hold part of a block that is being written.
    ASSIGN_OR_RETURN(const Block block, dialect.BlockAt(at));
    if (block.next_change) return std::nullopt;
  }
  KeySet removed(doubts.removed_dids.begin(), doubts.removed_dids.end());
  for (const ledger::DirectoryEntry& entry : reading.rows.directory) removed.erase(entry.did);
  return ledger::Step{.cursor = cursor,
                      .recheck = true,
                      .rows = std::move(reading.rows),
                      .removed_dids = {removed.begin(), removed.end()}};
}

Result<ledger::Step> ReadNextStep(Dialect& dialect, const ledger::Cursor& cursor,
                                  ledger::Height tip) {
  ASSIGN_OR_RETURN(ledger::Step step, ReadAnnounced(dialect, cursor, tip));
  step.cursor.version = dialect.version();
  step.cursor.bookmark = cursor.bookmark;
  if (step.cursor.height == tip) RETURN_IF_ERROR(AddUnannounced(dialect, {tip, tip}, step));
  return step;
}

}  // namespace vtr::indexer
