#pragma once

#include <string>
#include <vector>

#include "lib/ledger/entities.h"

namespace vtr::ledger {

// How far the rows that no block announces have been read.
struct Bookmark {
  int64_t last_corporation = 0;
  OptionalTime corporations_modified;
  // Whether the block of that time may have been unfinished when it was read.
  bool is_unsettled = false;
  // A fingerprint of them all.
  int64_t exchange_rates = 0;

  bool operator==(const Bookmark&) const = default;
};

// How far a registry has been read.
struct Cursor {
  Height height = 0;
  // Fingerprints of the items of block `height` that were applied. The newest block can be
  // published unfinished; these tell its late items from the rest.
  std::vector<int64_t> applied;
  ApiVersion version = ApiVersion::kV1;
  Bookmark bookmark;

  bool operator==(const Cursor&) const = default;
};

// Ledger rows, each at most once, as they stand at one height.
struct Rows {
  std::vector<TrustRegistry> trust_registries;
  std::vector<CredentialSchema> schemas;
  std::vector<Permission> permissions;
  std::vector<Session> sessions;
  std::vector<DirectoryEntry> directory;
  std::vector<TrustDeposit> deposits;
  std::vector<Parameter> parameters;
  std::vector<Corporation> corporations;
  std::vector<ExchangeRate> exchange_rates;

  size_t size() const;
  bool empty() const { return size() == 0; }
  bool operator==(const Rows&) const = default;
};

// What moves a registry's mirror forward: its initial sync, one block, the late items of a block,
// a run of empty blocks, or a recheck. A step is committed whole or not at all.
struct Step {
  std::string registry;
  // Where the mirror stands after this step.
  Cursor cursor;
  bool initial = false;
  // Rows read again for a reconciliation. It leaves the cursor where it was.
  bool recheck = false;

  Rows rows;
  // DIDs that left the directory. Nothing else is ever deleted.
  std::vector<std::string> removed_dids;

  // What a message changed, as opposed to a statistics update: the documents behind these are
  // fetched again. All are empty in an initial step.
  std::vector<std::string> touched_dids;
  std::vector<int64_t> touched_trust_registries;
  std::vector<int64_t> touched_schemas;

  // Whether it only moves the cursor.
  bool empty() const { return !initial && rows.empty() && removed_dids.empty(); }
};

}  // namespace vtr::ledger
