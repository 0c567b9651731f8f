#pragma once

#include <future>
#include <map>
#include <set>
#include <string>

#include "tests/chaos/cluster.h"

namespace vtr::test {

// Refresh requests, each of which is made again, at one gateway after another, until it is
// answered "ok". Never after that, so an "ok" whose work was lost shows in the final state.
class Refreshes {
 public:
  explicit Refreshes(Cluster& cluster) : gateways_(cluster.NodesOf(Service::kGateway)) {}

  void Add(const std::string& did);
  // Takes in answers and sends what is owed, without waiting. Returns whether all are answered.
  bool Pursue();

  // Every DID that was ever added.
  const std::set<std::string>& requested() const { return requested_; }

 private:
  const std::vector<Node*> gateways_;
  size_t sent_ = 0;
  std::set<std::string> requested_;
  std::set<std::string> owed_;
  std::multimap<std::string, std::future<Reply>> under_way_;
};

}  // namespace vtr::test
