#include "lib/store/evidence.h"

#include "lib/store/anchors.h"
#include "lib/store/documents.h"
#include "lib/store/resources.h"

namespace vtr::store {
namespace {

// These two bound what a task holds ahead of need. The rest is read when it is asked for.
constexpr int64_t kLargestPrefetched = 32 << 10;
constexpr size_t kPresentationsPrefetched = 8;
constexpr int64_t kLargestReadOutOfTurn = 1 << 20;

}  // namespace

template <typename Read>
auto StoredEvidence::Load(const Read& read) {
  using Rows = std::remove_reference_t<decltype(*read())>;
  if (!status_.ok()) return Rows();
  auto rows = read();
  if (rows.ok()) return Rows(*std::move(rows));
  status_ = rows.error();
  return Rows();
}

template <typename Row>
void StoredEvidence::LoadRows(std::span<const Key> keys, Loaded<Key, Row>& loaded) {
  for (const Key& key : keys) loaded.try_emplace(key);
  for (Row& row : Load([&] { return Table<Row>::Find(database_, revision_, keys); })) {
    const Key key = KeyOf(row);
    loaded[key] = std::move(row);
  }
}

template <typename Row>
const Row* StoredEvidence::FindRow(const Key& key, Loaded<Key, Row>& loaded) {
  if (!loaded.contains(key)) LoadRows({&key, 1}, loaded);
  const std::optional<Row>& row = loaded.at(key);
  return row ? &*row : nullptr;
}

std::vector<Resource> StoredEvidence::LoadCopies(std::span<const std::string> urls) {
  for (const std::string& url : urls) copies_.try_emplace(url);
  auto resources = Load([&] { return FindResources(database_, urls); });
  for (const Resource& resource : resources) {
    copies_[resource.url] = {resource.document, resource.error};
  }
  return resources;
}

void StoredEvidence::LoadPermissions(std::span<const std::string> dids) {
  for (const std::string& did : dids) permissions_.try_emplace(did);
  for (ledger::Permission& permission :
       Load([&] { return FindNaming<ledger::Permission>(database_, revision_, dids); })) {
    permissions_[permission.did].push_back(std::move(permission));
  }
}

void StoredEvidence::Prefetch(std::span<const std::string> dids) {
  std::vector<std::string> urls;
  for (const std::string& did : dids) {
    if (const auto link = trust::DocumentLink(did)) urls.push_back(link->urls[0]);
  }
  std::vector<std::string> hashes;
  std::vector<std::string> linked;
  for (const Resource& resource : LoadCopies(urls)) {
    hashes.push_back(resource.document);
    for (size_t i = 0; i < std::min(resource.links.size(), kPresentationsPrefetched); ++i) {
      linked.push_back(resource.links[i].urls[0]);
    }
  }
  for (const Resource& resource : LoadCopies(linked)) hashes.push_back(resource.document);
  for (Document& document :
       Load([&] { return FindDocuments(database_, hashes, kLargestPrefetched); })) {
    documents_[document.hash] = std::make_shared<const std::string>(std::move(document.body));
  }

  LoadPermissions(dids);
  std::vector<Key> accounts;
  for (const auto& [did, permissions] : permissions_) {
    for (const ledger::Permission& permission : permissions) {
      if (permission.role != ledger::Role::kIssuer) continue;
      accounts.push_back(ByName(permission.registry, permission.grantee));
    }
  }
  LoadRows<ledger::TrustDeposit>(accounts, deposits_);
}

const trust::Copy* StoredEvidence::FindCopy(const std::string& url) {
  if (!copies_.contains(url)) LoadCopies({&url, 1});
  const std::optional<trust::Copy>& copy = copies_.at(url);
  return copy ? &*copy : nullptr;
}

std::shared_ptr<const std::string> StoredEvidence::FindDocument(const std::string& hash) {
  if (const auto kept = documents_.find(hash); kept != documents_.end()) return kept->second;
  auto found = Load([&] { return FindDocuments(database_, {&hash, 1}, kLargestReadOutOfTurn); });
  if (found.empty() && status_.ok()) {
    if (!turn_.owns_lock()) turn_.lock();
    found = Load([&] { return FindDocuments(database_, {&hash, 1}); });
  }
  if (found.empty()) return nullptr;
  return std::make_shared<const std::string>(std::move(found[0].body));
}

void StoredEvidence::FinishSubject() {
  if (turn_.owns_lock()) turn_.unlock();
}

const ledger::CredentialSchema* StoredEvidence::FindSchema(const std::string& registry,
                                                           int64_t id) {
  return FindRow(ById(registry, id), schemas_);
}

const ledger::TrustRegistry* StoredEvidence::FindTrustRegistry(const std::string& registry,
                                                               int64_t id) {
  return FindRow(ById(registry, id), trust_registries_);
}

const ledger::TrustDeposit* StoredEvidence::FindDeposit(const std::string& registry,
                                                        const std::string& account) {
  return FindRow(ByName(registry, account), deposits_);
}

std::optional<trust::Anchor> StoredEvidence::FindAnchor(const std::string& registry,
                                                        const std::vector<std::string>& digests) {
  const Key key = ByName(registry, digests[0]);
  const std::vector<AnchorRow> rows = Load([&] { return FindAnchors(database_, {&key, 1}); });
  if (rows.empty() || !rows[0].is_answered() || rows[0].revision > revision_) return std::nullopt;
  return trust::Anchor{rows[0].created};
}

std::span<const ledger::Permission> StoredEvidence::PermissionsOf(const std::string& did) {
  if (!permissions_.contains(did)) LoadPermissions({&did, 1});
  return permissions_.at(did);
}

bool StoredEvidence::IsListed(const std::string& did) {
  return !Load([&] { return FindListed(database_, revision_, {&did, 1}); }).empty();
}

}  // namespace vtr::store
