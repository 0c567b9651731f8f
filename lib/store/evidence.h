#pragma once

#include <absl/container/node_hash_map.h>

#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/base/containers.h"
#include "lib/store/versioned.h"
#include "lib/trust/evidence.h"

namespace vtr::store {

// The evidence in the database at one revision, for one task. Copies have no history, so they are
// the latest. Whatever it reads it keeps, except large documents.
//
// Parsing a document can take many times its size, so the threads of a process take turns with
// large ones. A turn lasts from the reading of one until FinishSubject.
class StoredEvidence : public trust::Evidence {
 public:
  StoredEvidence(Database& database, Revision revision, std::mutex& large_documents)
      : database_(database), revision_(revision), turn_(large_documents, std::defer_lock) {}

  // Loads in a few statements what the assessment of these DIDs will most likely ask for.
  void Prefetch(std::span<const std::string> dids);

  void FinishSubject();

  // The first fault. After one, nothing that was found from this evidence may be used.
  const Status& status() const { return status_; }

  const trust::Copy* FindCopy(const std::string& url) override;
  std::shared_ptr<const std::string> FindDocument(const std::string& hash) override;
  const ledger::CredentialSchema* FindSchema(const std::string& registry, int64_t id) override;
  const ledger::TrustRegistry* FindTrustRegistry(const std::string& registry, int64_t id) override;
  const ledger::TrustDeposit* FindDeposit(const std::string& registry,
                                          const std::string& account) override;
  std::optional<trust::Anchor> FindAnchor(const std::string& registry,
                                          const std::vector<std::string>& digests) override;
  std::span<const ledger::Permission> PermissionsOf(const std::string& did) override;
  bool IsListed(const std::string& did) override;

 private:
  template <typename Name, typename Value>
  using Loaded = absl::node_hash_map<Name, std::optional<Value>>;

  // The rows that `read` gives; none after a fault.
  template <typename Read>
  auto Load(const Read& read);
  template <typename Row>
  void LoadRows(std::span<const Key> keys, Loaded<Key, Row>& loaded);
  template <typename Row>
  const Row* FindRow(const Key& key, Loaded<Key, Row>& loaded);
  std::vector<Resource> LoadCopies(std::span<const std::string> urls);
  void LoadPermissions(std::span<const std::string> dids);

  Database& database_;
  const Revision revision_;
  std::unique_lock<std::mutex> turn_;
  Status status_;
  Loaded<std::string, trust::Copy> copies_;
  StringMap<std::shared_ptr<const std::string>> documents_;
  Loaded<Key, ledger::CredentialSchema> schemas_;
  Loaded<Key, ledger::TrustRegistry> trust_registries_;
  Loaded<Key, ledger::TrustDeposit> deposits_;
  absl::node_hash_map<std::string, std::vector<ledger::Permission>> permissions_;
};

}  // namespace vtr::store
