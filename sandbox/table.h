#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "sandbox/registry/state.h"

namespace vtr::sandbox {

using ledger::Height;

// A digest that a v4 registry holds.
struct Digest {
  std::string digest;
  absl::Time created;
};

inline int64_t KeyOf(const ledger::TrustRegistry& row) { return row.id; }
inline int64_t KeyOf(const ledger::CredentialSchema& row) { return row.id; }
inline int64_t KeyOf(const ledger::Permission& row) { return row.id; }
inline std::string KeyOf(const ledger::Session& row) { return row.id; }
inline std::string KeyOf(const ledger::DirectoryEntry& row) { return row.did; }
inline std::string KeyOf(const ledger::TrustDeposit& row) { return row.account; }
inline std::string KeyOf(const ledger::Parameter& row) { return row.name; }
inline int64_t KeyOf(const ledger::Corporation& row) { return row.id; }
inline std::string KeyOf(const ledger::ExchangeRate& row) { return row.pair; }
inline std::string KeyOf(const Digest& row) { return row.digest; }

template <typename Row>
using Key = decltype(KeyOf(std::declval<Row>()));

// The row as the chain keeps it, of which a resolver mirrors a part.
template <typename Row>
Row FullRowOf(const Row& row);
vpr::TrustRegistry FullRowOf(const ledger::TrustRegistry& row);
vpr::Schema FullRowOf(const ledger::CredentialSchema& row);
vpr::Permission FullRowOf(const ledger::Permission& row);
vpr::TrustDeposit FullRowOf(const ledger::TrustDeposit& row);
template <typename Row>
using Full = decltype(FullRowOf(std::declval<Row>()));

// A row as one block left it. The times are block times, and unset while it is only staged.
template <typename Row>
struct Version {
  Full<Row> row;
  bool removed = false;
  // Whether `modified` stays that of the version before.
  bool is_quiet = false;
  Height height = 0;
  Height first_height = 0;
  absl::Time created;
  absl::Time modified;
};

enum class Order { kId, kCreated, kModified };

// One page of rows as they stood at a height. Rows of one block come in descending order of key.
template <typename Row>
struct Listing {
  Height at = 0;
  Order order = Order::kId;
  bool descending = false;
  // Only rows whose time is later: `created` under kCreated, else `modified`.
  absl::Time after = absl::InfinitePast();
  size_t limit = SIZE_MAX;
  std::function<bool(const Version<Row>&)> wanted = [](const auto& version) {
    return !version.removed;
  };
};

// Every version of the rows of one kind. Ledger does the locking.
template <typename Row>
class Table {
 public:
  void Stage(Full<Row> row, bool removed = false, bool is_quiet = false) {
    Key<Row> key = KeyOf(row);
    is_quiet &= !staged_.contains(key) || staged_.at(key).is_quiet;
    staged_.insert_or_assign(std::move(key), Version<Row>{std::move(row), removed, is_quiet});
  }

  // Moves the staged rows into a block, which may be an old one. Later versions stay as they are.
  void Seal(Height height, absl::Time time) {
    for (auto& [key, version] : staged_) {
      std::vector<Version<Row>>& history = histories_[key];
      version.height = height;
      version.first_height = history.empty() ? height : std::min(height, history.front().height);
      version.created = history.empty() ? time : std::min(time, history.front().created);
      version.modified = version.is_quiet && !history.empty() ? history.back().modified : time;
      history.insert(std::ranges::upper_bound(history, height, {}, &Version<Row>::height),
                     std::move(version));
      written_[time].insert(key);
    }
    staged_.clear();
  }

  // These give null when the row does not exist yet.
  const Version<Row>* At(const Key<Row>& key, Height height) const {
    const auto found = histories_.find(key);
    return found == histories_.end() ? nullptr : LastUpTo(found->second, height);
  }
  const Version<Row>* Newest(const Key<Row>& key) const {
    const auto found = staged_.find(key);
    return found == staged_.end() ? At(key, INT64_MAX) : &found->second;
  }

  // The highest id so far, staged or not.
  int64_t LastId() const {
    return std::max(staged_.empty() ? 0 : staged_.rbegin()->first,
                    histories_.empty() ? 0 : histories_.rbegin()->first);
  }

  // The newest version of each row that is not removed, in order of key.
  std::vector<Row> All() const {
    std::set<Key<Row>> keys;
    for (const auto& entry : histories_) keys.insert(entry.first);
    for (const auto& entry : staged_) keys.insert(entry.first);
    std::vector<Row> rows;
    for (const Key<Row>& key : keys) {
      if (const Version<Row>* version = Newest(key); !version->removed)
        rows.push_back(version->row);
    }
    return rows;
  }

  // A page in order of time starts at `after`, so paging through a table is linear.
  std::vector<Version<Row>> List(const Listing<Row>& listing) const {
    std::vector<Version<Row>> page;
    const auto add_row = [&](const auto& entry) {
      const Version<Row>* version = LastUpTo(entry.second, listing.at);
      if (version && version->modified > listing.after && listing.wanted(*version)) {
        page.push_back(*version);
      }
      return page.size() < listing.limit;
    };
    const auto add_block = [&](const auto& block) {
      for (const Key<Row>& key : block.second) {
        const Version<Row>* version = At(key, listing.at);
        if (!version || !listing.wanted(*version)) continue;
        const bool by_creation = listing.order == Order::kCreated;
        if ((by_creation ? version->created : version->modified) != block.first) continue;
        page.push_back(*version);
        if (page.size() >= listing.limit) return false;
      }
      return true;
    };
    if (listing.order == Order::kId) {
      Walk(histories_.begin(), histories_.end(), listing.descending, add_row);
    } else {
      Walk(written_.upper_bound(listing.after), written_.end(), listing.descending, add_block);
    }
    return page;
  }

 private:
  static const Version<Row>* LastUpTo(const std::vector<Version<Row>>& history, Height height) {
    const auto later = std::ranges::upper_bound(history, height, {}, &Version<Row>::height);
    return later == history.begin() ? nullptr : &*std::prev(later);
  }

  // Stops when `visit` returns false.
  template <typename Iterator, typename Visit>
  static void Walk(Iterator first, Iterator last, bool backwards, const Visit& visit) {
    while (first != last) {
      const auto& entry = backwards ? *--last : *first++;
      if (!visit(entry)) return;
    }
  }

  std::map<Key<Row>, Version<Row>> staged_;
  std::map<Key<Row>, std::vector<Version<Row>>> histories_;
  // The keys that each block wrote, by block time.
  std::map<absl::Time, std::set<Key<Row>, std::greater<>>> written_;
};

}  // namespace vtr::sandbox
