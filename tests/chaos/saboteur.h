#pragma once

#include <functional>
#include <vector>

#include "tests/chaos/cluster.h"
#include "tests/chaos/schedule.h"

namespace vtr::test {

// Does the harms of one episode, and undoes them. It starts no process again but one that it ended.
class Saboteur {
 public:
  // The cluster must be healthy: who leads now is the leader for all of the episode. `fallback` is
  // the primary registry's second Indexer.
  Saboteur(Cluster& cluster, sandbox::Network& network, sandbox::Indexer& fallback);

  void Strike(const Fault& fault);
  void Mend();

  Node& standby() { return standby_; }

 private:
  using Cure = std::function<void()>;

  Cure StrikeOneOf(Service service, const Fault& fault);
  Cure StrikeService(Node& node, Harm harm);
  Cure StrikePostgres(Harm harm);
  Cure StrikeIndexers(const Fault& fault);

  Cluster& cluster_;
  sandbox::Network& network_;
  sandbox::Indexer& fallback_;
  Node& leader_;
  Node& standby_;
  std::vector<Cure> cures_;
};

}  // namespace vtr::test
