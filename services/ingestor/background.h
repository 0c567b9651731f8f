#pragma once

#include <deque>
#include <list>
#include <string>
#include <vector>

#include "services/ingestor/crawl.h"

namespace vtr::ingestor {

// The fetches that no block waits for: resources that are due, and refresh requests. They run
// beside the rounds, and a short round takes in their results once they are all there.
class Background {
 public:
  struct Harvest {
    std::vector<Attempt> attempts;
    std::vector<bus::v1::RefreshRequest> refreshes;
  };

  explicit Background(Leader& leader) : leader_(leader) {}

  void AddRefresh(bus::v1::RefreshRequest request) { requests_.push_back(std::move(request)); }

  // Starts crawls for waiting requests and for resources that are due, and deletes due resources
  // that nothing rests on. Only between rounds, when the index of inputs is up to date.
  Status StartRefreshes(store::Revision head);
  Status StartDue();

  Status Advance();

  bool has_requests() const;
  bool has_harvest() const;
  // One for each finished crawl. Pruning can take a document in the moment between a worker's write
  // and its report; that crawl is then done again.
  Result<std::vector<Harvest>> TakeHarvests();

  // The hashes of what the crawls have fetched so far, to which nothing else refers yet.
  std::vector<std::string> HeldDocuments() const;

 private:
  struct Errand {
    Errand(Leader& leader, std::vector<Root> roots)
        : crawl(leader, bus::Priority::kBackground, std::move(roots)) {}

    Crawl crawl;
    std::vector<bus::v1::RefreshRequest> refreshes;
    // Of due resources: how many, and the names of their roots.
    size_t due_count = 0;
    StringSet root_names;
  };

  size_t CountErrands(bool refreshes) const;

  Leader& leader_;
  std::deque<bus::v1::RefreshRequest> requests_;
  std::list<Errand> errands_;
};

}  // namespace vtr::ingestor
