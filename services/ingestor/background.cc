#include "services/ingestor/background.h"

#include <algorithm>

#include "lib/store/subjects.h"
#include "services/ingestor/roots.h"

namespace vtr::ingestor {
namespace {

// Several small crawls, so that a slow host delays only the few resources beside it.
constexpr size_t kMostDueCrawls = 6;
constexpr size_t kResourcesPerCrawl = 250;
constexpr size_t kMostRefreshCrawls = 32;

}  // namespace

size_t Background::CountErrands(bool refreshes) const {
  return std::ranges::count_if(
      errands_, [&](const Errand& errand) { return errand.refreshes.empty() != refreshes; });
}

bool Background::has_requests() const {
  return !requests_.empty() && CountErrands(true) < kMostRefreshCrawls;
}

Status Background::StartRefreshes(store::Revision head) {
  while (has_requests()) {
    const std::string did = requests_.front().did();
    ASSIGN_OR_RETURN(
        auto roots, RootsOfSubjects(leader_.database, head, {&did, 1}, store::Urge::kAllDocuments));
    Errand& errand = errands_.emplace_back(leader_, std::move(roots));
    const auto same_did = [&](const auto& request) { return request.did() == did; };
    std::ranges::copy_if(requests_, std::back_inserter(errand.refreshes), same_did);
    std::erase_if(requests_, same_did);
  }
  return {};
}

Status Background::StartDue() {
  if (CountErrands(false) == kMostDueCrawls) return {};
  size_t under_way = 0;
  for (const Errand& errand : errands_) under_way += errand.due_count;
  ASSIGN_OR_RETURN(auto due,
                   store::FindDueResources(leader_.database, Now(),
                                           static_cast<int64_t>(under_way + kResourcesPerCrawl)));
  std::erase_if(due, [&](const store::Resource& resource) {
    const std::string name = RootNameOf(resource);
    return std::ranges::any_of(
        errands_, [&](const Errand& errand) { return errand.root_names.contains(name); });
  });

  std::vector<trust::Input> inputs;
  for (const store::Resource& resource : due) inputs.push_back(trust::input::Url(resource.url));
  ASSIGN_OR_RETURN(const auto found, store::FindInputsInUse(leader_.database, inputs));
  const absl::flat_hash_set<trust::Input> in_use(found.begin(), found.end());
  std::vector<store::Resource> wanted;
  std::vector<std::string> unused;
  for (size_t i = 0; i < due.size(); ++i) {
    if (in_use.contains(inputs[i])) {
      wanted.push_back(std::move(due[i]));
    } else {
      unused.push_back(due[i].url);
    }
  }

  if (!wanted.empty()) {
    Errand& errand = errands_.emplace_back(leader_, RootsOfDueResources(wanted));
    errand.due_count = wanted.size();
    for (const store::Resource& resource : wanted) errand.root_names.insert(RootNameOf(resource));
  }
  if (unused.empty()) return {};
  return leader_.Write([&] { return store::DeleteResources(leader_.database, unused); });
}

Status Background::Advance() {
  for (Errand& errand : errands_) RETURN_IF_ERROR(errand.crawl.Advance());
  return {};
}

bool Background::has_harvest() const {
  return std::ranges::any_of(errands_, [](const Errand& errand) { return errand.crawl.done(); });
}

std::vector<Background::Harvest> Background::TakeHarvests() {
  std::vector<Harvest> harvests;
  errands_.remove_if([&](Errand& errand) {
    if (!errand.crawl.done()) return false;
    harvests.push_back({errand.crawl.TakeAttempts(), std::move(errand.refreshes)});
    return true;
  });
  return harvests;
}

}  // namespace vtr::ingestor
