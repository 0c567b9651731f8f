#include "services/ingestor/background.h"

#include <algorithm>

#include "lib/store/documents.h"
#include "lib/store/subjects.h"
#include "services/ingestor/roots.h"

namespace vtr::ingestor {
namespace {

// Several small crawls, so that a slow host delays only the few resources beside it.
constexpr size_t kMostDueCrawls = 32;
constexpr size_t kMostDueResources = 1500;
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
  size_t under_way = 0;
  for (const Errand& errand : errands_) under_way += errand.due_count;
  if (CountErrands(false) == kMostDueCrawls || under_way >= kMostDueResources) return {};
  ASSIGN_OR_RETURN(auto due,
                   store::FindDueResources(leader_.database, Now(),
                                           static_cast<int64_t>(under_way + kResourcesPerCrawl)));
  std::erase_if(due, [&](const store::Resource& resource) {
    const std::string name = RootNameOf(resource.link);
    return std::ranges::any_of(
        errands_, [&](const Errand& errand) { return errand.root_names.contains(name); });
  });

  std::vector<std::string> urls;
  for (const store::Resource& resource : due) urls.push_back(resource.url);
  ASSIGN_OR_RETURN(const auto unused, store::FindUnusedUrls(leader_.database, std::move(urls)));
  const StringSet dropped(unused.begin(), unused.end());
  std::erase_if(due,
                [&](const store::Resource& resource) { return dropped.contains(resource.url); });

  if (!due.empty()) {
    Errand& errand = errands_.emplace_back(leader_, RootsOfDueResources(due));
    errand.due_count = due.size();
    for (const store::Resource& resource : due) errand.root_names.insert(RootNameOf(resource.link));
  }
  if (unused.empty()) return {};
  return leader_.Write([&] { return store::DeleteResources(leader_.database, unused); });
}

Status Background::Advance() {
  for (Errand& errand : errands_) RETURN_IF_ERROR(errand.crawl.Advance());
  return {};
}

std::vector<std::string> Background::HeldDocuments() const {
  std::vector<std::string> hashes;
  for (const Errand& errand : errands_) errand.crawl.ListDocuments(hashes);
  return hashes;
}

bool Background::has_harvest() const {
  return std::ranges::any_of(errands_, [](const Errand& errand) { return errand.crawl.done(); });
}

Result<std::vector<Background::Harvest>> Background::TakeHarvests() {
  std::vector<Harvest> finished;
  errands_.remove_if([&](Errand& errand) {
    if (!errand.crawl.done()) return false;
    finished.push_back({errand.crawl.TakeAttempts(), std::move(errand.refreshes)});
    return true;
  });

  std::vector<Harvest> harvests;
  for (Harvest& harvest : finished) {
    std::vector<std::string> hashes;
    for (const Attempt& attempt : harvest.attempts) {
      if (!attempt.document.empty()) hashes.push_back(attempt.document);
    }
    ASSIGN_OR_RETURN(const bool whole, store::HasDocuments(leader_.database, hashes));
    if (whole) {
      harvests.push_back(std::move(harvest));
    } else {
      requests_.insert(requests_.begin(), harvest.refreshes.begin(), harvest.refreshes.end());
    }
  }
  return harvests;
}

}  // namespace vtr::ingestor
