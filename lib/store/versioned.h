#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/ledger/entities.h"
#include "lib/store/database.h"
#include "lib/store/rows.h"

// The tables whose rows are versioned by revision: the ledger mirror and the results of Pass2.
namespace vtr::store {

// Names a row within its table. Each table uses the members that it needs.
struct Key {
  std::string registry;
  int64_t id = 0;
  std::string name;

  bool operator==(const Key&) const = default;
  template <typename H>
  friend H AbslHashValue(H state, const Key& key) {
    return H::combine(std::move(state), key.registry, key.id, key.name);
  }
};

inline Key ById(std::string registry, int64_t id) { return {std::move(registry), id, ""}; }
inline Key ByName(std::string registry, std::string name) {
  return {std::move(registry), 0, std::move(name)};
}
inline Key ByName(std::string name) { return {"", 0, std::move(name)}; }

inline Key KeyOf(const ledger::TrustRegistry& row) { return ById(row.registry, row.id); }
inline Key KeyOf(const ledger::CredentialSchema& row) { return ById(row.registry, row.id); }
inline Key KeyOf(const ledger::Permission& row) { return ById(row.registry, row.id); }
inline Key KeyOf(const ledger::Session& row) { return ByName(row.registry, row.id); }
inline Key KeyOf(const ledger::DirectoryEntry& row) { return ByName(row.registry, row.did); }
inline Key KeyOf(const ledger::TrustDeposit& row) { return ByName(row.registry, row.account); }
inline Key KeyOf(const ledger::Parameter& row) { return ByName(row.registry, row.name); }
inline Key KeyOf(const ledger::Corporation& row) { return ById(row.registry, row.id); }
inline Key KeyOf(const ledger::ExchangeRate& row) { return ByName(row.registry, row.pair); }
inline Key KeyOf(const AnchorRow& row) { return ByName(row.registry, row.digest); }
inline Key KeyOf(const VerdictRow& row) { return ByName(row.did); }
inline Key KeyOf(const SchemaCredentialRow& row) { return ByName(row.url); }
inline Key KeyOf(const FrameworkRow& row) { return ById(row.registry, row.trust_registry_id); }
inline Key KeyOf(const DidTotals& row) { return ByName(row.did); }
inline Key KeyOf(const EcosystemTotals& row) { return ById(row.registry, row.id); }
inline Key KeyOf(const Heading& row) { return {row.registry, row.id, row.kind}; }

inline Key HeadingKey(const ledger::TrustRegistry& row) {
  return {row.registry, row.id, "ecosystem"};
}
inline Key HeadingKey(const ledger::CredentialSchema& row) {
  return {row.registry, row.id, "schema"};
}

// The rows of five tables are also looked up in groups.
inline Key GroupOf(const ledger::TrustRegistry& row) { return ByName(row.did); }
inline Key GroupOf(const ledger::Permission& row) { return ByName(row.did); }
inline Key GroupOf(const ledger::Corporation& row) { return ByName(row.did); }
inline Key GroupOf(const ledger::CredentialSchema& row) {
  return ById(row.registry, row.trust_registry_id);
}
inline Key GroupOf(const SchemaCredentialRow& row) { return ById(row.registry, row.schema_id); }

// A hash that names something a reader may have cached. Each revision lists the marks it changed.
using Mark = int64_t;

template <typename Row>
struct Table {
  // The rows that exist at `revision`, in any order.
  static Result<std::vector<Row>> Find(Database& database, Revision revision,
                                       std::span<const Key> keys);
  // For each of those, the primary registry's height when that version was written. Pruning keeps
  // this for trust registries, schemas and permissions only.
  static Result<std::vector<std::pair<Key, ledger::Height>>> FindHeights(Database& database,
                                                                         Revision revision,
                                                                         std::span<const Key> keys);
  // Reads the whole table.
  static Result<std::vector<Row>> All(Database& database, Revision revision);

  // From `revision` on, the rows with the `ended` keys are gone and the `added` ones exist. To
  // change a row, give it in both. `revision` must be the one after the head.
  static Status Write(Database& database, Revision revision, std::span<const Key> ended,
                      std::span<const Row> added);

  static Mark MarkOf(const Key& key);
};

template <typename Row>
struct Groups {
  // The rows of these groups at `revision`. Those of one group are together, in the order of their
  // keys.
  static Result<std::vector<Row>> Find(Database& database, Revision revision,
                                       std::span<const Key> groups);
  static Mark MarkOf(const Key& group);
};

// Ends every ledger row of a registry that is no longer configured. Its history stays.
Status RetireRegistry(Database& database, Revision revision, const std::string& registry);

// The permissions, in any state, or the trust registries that name these DIDs: by DID, and then by
// registry and id.
template <typename Row>
Result<std::vector<Row>> FindNaming(Database& database, Revision revision,
                                    std::span<const std::string> dids);

// Those of `dids` that a DID directory, a trust registry, a permission or a corporation names.
Result<std::vector<std::string>> FindListed(Database& database, Revision revision,
                                            std::span<const std::string> dids);

}  // namespace vtr::store
