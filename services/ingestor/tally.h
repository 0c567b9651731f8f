#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "lib/store/versioned.h"

namespace vtr::ingestor {

// Keeps the totals of DIDs and ecosystems in step with the ledger's rows. It works by differences,
// so a change costs the same in an ecosystem of any size.
class Tally {
 public:
  // `sign` is 1 for a row that comes and -1 for one that goes.
  void Count(const ledger::TrustRegistry& row, int sign);
  void Count(const ledger::CredentialSchema& row, int sign);
  void Count(const ledger::Permission& row, int sign);
  void Count(const ledger::DirectoryEntry& row, int sign);
  void Count(const ledger::Corporation& row, int sign);

  // The permissions' schemas must exist at `revision`. Adds the marks of what it changes.
  Status Write(store::Database& database, store::Revision revision,
               std::vector<store::Mark>& marks);

 private:
  using Differences = absl::flat_hash_map<store::Key, store::Totals>;

  void CountForDid(const std::string& did, const store::Totals& totals, int sign);

  Differences by_did_;
  Differences by_ecosystem_;
  Differences by_schema_;
};

// Takes all of a registry's rows out of the totals. Call it before they are retired.
Status Untally(store::Database& database, store::Revision revision, const std::string& registry);

}  // namespace vtr::ingestor
