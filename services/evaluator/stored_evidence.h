#pragma once

#include <absl/container/node_hash_map.h>

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "lib/base/containers.h"
#include "lib/store/versioned.h"
#include "lib/trust/evidence.h"

namespace vtr::evaluator {

// The evidence in the database at one revision, for one task. Whatever it reads it keeps, except
// large documents.
class StoredEvidence : public trust::Evidence {
 public:
  StoredEvidence(store::Database& database, store::Revision revision)
      : database_(database), revision_(revision) {}

  // Loads in a few statements what the assessment of these DIDs will most likely ask for.
  void Prefetch(std::span<const std::string> dids);

  // The first fault. After one, nothing that was found from this evidence may be used.
  const Status& status() const { return status_; }

  const trust::Copy* FindCopy(const std::string& url) override;
  std::shared_ptr<const std::string> FindDocument(const std::string& hash) override;
  const ledger::CredentialSchema* FindSchema(const std::string& registry, int64_t id) override;
  const ledger::TrustRegistry* FindTrustRegistry(const std::string& registry, int64_t id) override;
  const ledger::TrustDeposit* FindDeposit(const std::string& registry,
                                          const std::string& account) override;
  std::span<const ledger::Permission> PermissionsOf(const std::string& did) override;
  bool IsListed(const std::string& did) override;

 private:
  template <typename Key, typename Value>
  using Loaded = absl::node_hash_map<Key, std::optional<Value>>;

  // The rows that `read` gives; none after a fault.
  template <typename Read>
  auto Load(const Read& read);
  template <typename Row>
  void LoadRows(std::span<const store::Key> keys, Loaded<store::Key, Row>& loaded);
  template <typename Row>
  const Row* FindRow(const store::Key& key, Loaded<store::Key, Row>& loaded);
  std::vector<store::Resource> LoadCopies(std::span<const std::string> urls);
  void LoadPermissions(std::span<const std::string> dids);

  store::Database& database_;
  const store::Revision revision_;
  Status status_;
  Loaded<std::string, trust::Copy> copies_;
  StringMap<std::shared_ptr<const std::string>> documents_;
  Loaded<store::Key, ledger::CredentialSchema> schemas_;
  Loaded<store::Key, ledger::TrustRegistry> trust_registries_;
  Loaded<store::Key, ledger::TrustDeposit> deposits_;
  absl::node_hash_map<std::string, std::vector<ledger::Permission>> permissions_;
};

}  // namespace vtr::evaluator
