#include "services/ingestor/roots.h"

#include <map>

#include "lib/store/subjects.h"
#include "lib/trust/subject.h"

namespace vtr::ingestor {
namespace {

// A framework has a root of its own even when its DID is the reason: anyone can create a trust
// registry that names a DID, and its slow documents must not use up that DID's deadline.
void AddFrameworkRoot(const ledger::TrustRegistry& trust_registry, store::Urge urge,
                      std::vector<Root>& roots) {
  const ledger::GovernanceVersion* framework = trust_registry.ActiveFramework();
  if (framework == nullptr) return;
  Root root{.subject = trust::FrameworkSubject(trust_registry.registry, trust_registry.id),
            .urge = urge};
  for (const ledger::GovernanceDocument& document : framework->documents) {
    if (trust::IsFetchable(document.url) && root.links.size() < trust::kMostGovernanceDocuments) {
      root.links.push_back({trust::Link::Kind::kGovernance, {document.url}});
    }
  }
  if (!root.links.empty()) roots.push_back(std::move(root));
}

// A holder can spell a credential so that only Pass2 sees these two. The last finding names them.
void AddFoundLinks(const trust::Finding& finding, Root& root) {
  for (const std::string& url : finding.cited_vtjscs) {
    root.links.push_back({trust::Link::Kind::kSchemaCredential, {url}});
  }
  for (const std::string& url : finding.status_lists) {
    root.links.push_back({trust::Link::Kind::kStatusList, {url}});
  }
}

}  // namespace

Result<std::vector<Root>> RootsOfSubjects(store::Database& database, store::Revision revision,
                                          std::span<const std::string> subjects, store::Urge urge) {
  std::vector<std::string> dids;
  std::vector<store::Key> frameworks;
  std::map<std::string, Root> by_did;
  for (const std::string& key : subjects) {
    const trust::Subject subject = trust::ParseSubject(key);
    if (subject.kind == trust::Subject::Kind::kFramework) {
      frameworks.push_back(store::ById(subject.name, subject.trust_registry_id));
    } else if (subject.kind == trust::Subject::Kind::kDid) {
      dids.push_back(key);
      if (auto link = trust::DocumentLink(key)) by_did[key] = {key, {std::move(*link)}, urge};
    }
  }

  ASSIGN_OR_RETURN(auto trust_registries,
                   store::Table<ledger::TrustRegistry>::Find(database, revision, frameworks));
  if (urge >= store::Urge::kOwnDocuments) {
    ASSIGN_OR_RETURN(const auto owned,
                     store::FindNaming<ledger::TrustRegistry>(database, revision, dids));
    trust_registries.insert(trust_registries.end(), owned.begin(), owned.end());
    ASSIGN_OR_RETURN(const auto known, store::FindSubjects(database, dids));
    for (const store::SubjectRow& row : known) {
      if (by_did.contains(row.key)) AddFoundLinks(row.finding, by_did[row.key]);
    }
  }

  std::vector<Root> roots;
  for (auto& [did, root] : by_did) roots.push_back(std::move(root));
  for (const auto& trust_registry : trust_registries) AddFrameworkRoot(trust_registry, urge, roots);
  return roots;
}

std::vector<Root> RootsOfDueResources(std::span<const store::Resource> due) {
  std::map<std::string, Root> by_name;
  for (const store::Resource& resource : due) {
    const auto [root, is_new] = by_name.try_emplace(RootNameOf(resource.link));
    if (is_new) root->second.subject = root->first;
    if (auto document = trust::DocumentLink(resource.link.did); document && is_new) {
      root->second.links.push_back(std::move(*document));
    }
    root->second.links.push_back(resource.link);
  }
  std::vector<Root> roots;
  for (auto& [name, root] : by_name) roots.push_back(std::move(root));
  return roots;
}

}  // namespace vtr::ingestor
