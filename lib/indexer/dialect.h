#pragma once

#include <absl/time/time.h>

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/http/websocket.h"
#include "lib/indexer/lookup.h"
#include "lib/ledger/step.h"

namespace vtr::indexer {

// A height to read at, and the height that the Indexer must have reached for its answer to count.
// An Indexer that is rebuilding its tables answers as if what it has not reached did not exist.
struct At {
  ledger::Height height = 0;
  ledger::Height tip = 0;
};

enum class Kind {
  kTrustRegistry,
  kSchema,
  kPermission,
  kSession,
  kDirectoryEntry,
  kDeposit,
  kCorporation,
  // These have no key: any module's parameters, some trust registry's governance, and any rate.
  kParameters,
  kGovernance,
  kExchangeRates,
};

// Decimal ids, session ids, DIDs or accounts.
using KeySet = std::set<std::string>;
using Keys = std::map<Kind, KeySet>;

// One item of a block. It says which entity to read again, and nothing of what changed.
struct Change {
  Kind kind;
  std::string key;
  bool statistics_only = false;
  // The same each time the block is read, and different for each of its items.
  int64_t fingerprint = 0;
};

struct Block {
  ledger::Height height = 0;
  OptionalTime time;
  // Only those of entities that can be mirrored.
  std::vector<Change> changes;
  // The next height that has any items. It can be past the tip.
  std::optional<ledger::Height> next_change;
};

struct Reading {
  ledger::Rows rows;
  // From AllRows: the DIDs that the Indexer remembers, and says have left the directory.
  std::vector<std::string> removed_dids;
  // When each permission was last modified, by key.
  std::map<std::string, absl::Time> permissions_modified;
};

// How to hear of new blocks.
struct Subscription {
  std::string url;
  http::WebSocketHandler handler;
};

// One Indexer, whichever version of the API it speaks. Rows come without their `registry`. Every
// failure is kUnavailable: a missing or malformed reply is never taken for a missing entity.
class Dialect {
 public:
  virtual ~Dialect() = default;

  virtual ledger::ApiVersion version() const = 0;
  virtual Result<ledger::Height> Tip(absl::Duration timeout) = 0;
  virtual Result<std::string> ChainId() = 0;

  // The height is 1 or more.
  virtual Result<Block> BlockAt(At at) = 0;

  // Every row but the deposits, which can only be read by account, and the unlisted sessions.
  virtual Result<Reading> AllRows(At at) = 0;
  // The ids of the sessions that only the blocks name. Finding them reads every block.
  virtual Result<KeySet> UnlistedSessions(At /*at*/) { return KeySet(); }
  // What no block tells of: the corporations that changed past `bookmark`, and every rate.
  virtual Result<ledger::Rows> Unannounced(const ledger::Bookmark& /*bookmark*/, At /*at*/) {
    return ledger::Rows();
  }
  virtual Result<std::vector<ledger::TrustRegistry>> AllTrustRegistries(At at) = 0;

  // A directory entry, deposit or module's parameters that is absent is left out. Any other entity
  // must exist.
  virtual Result<Reading> Read(const Keys& keys, At at) = 0;

  // Here any entity may be absent.
  virtual Result<ledger::Rows> Look(const Lookup& lookup, At at) = 0;

  // Those of the digests that are anchored.
  virtual Result<ledger::AnchorTimes> FindAnchors(const std::vector<std::string>& /*digests*/,
                                                  At /*at*/) {
    return ledger::AnchorTimes();
  }

  virtual Subscription Subscribe(std::function<void()> on_block) const = 0;
};

}  // namespace vtr::indexer
