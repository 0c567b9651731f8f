#include "tests/chaos/saboteur.h"

#include <algorithm>
#include <utility>

namespace vtr::test {

Saboteur::Saboteur(Cluster& cluster, sandbox::Network& network, sandbox::Indexer& fallback)
    : cluster_(cluster),
      network_(network),
      fallback_(fallback),
      leader_(cluster.Leader()),
      standby_(cluster.Standby()) {}

void Saboteur::Strike(const Fault& fault) {
  switch (fault.victim) {
    case Victim::kLeader:
      return cures_.push_back(StrikeService(leader_, fault.harm));
    case Victim::kStandby:
      return cures_.push_back(StrikeService(standby_, fault.harm));
    case Victim::kDereferencer:
      return cures_.push_back(StrikeOneOf(Service::kDereferencer, fault));
    case Victim::kEvaluator:
      return cures_.push_back(StrikeOneOf(Service::kEvaluator, fault));
    case Victim::kGateway:
      return cures_.push_back(StrikeOneOf(Service::kGateway, fault));
    case Victim::kPostgres:
      return cures_.push_back(StrikePostgres(fault.harm));
    case Victim::kIndexer:
      return cures_.push_back(StrikeIndexers(fault));
  }
}

void Saboteur::Mend() {
  cluster_.Note("mending");
  for (const Cure& cure : std::exchange(cures_, {})) cure();
}

Saboteur::Cure Saboteur::StrikeOneOf(Service service, const Fault& fault) {
  const std::vector<Node*> nodes = cluster_.NodesOf(service);
  return StrikeService(*nodes[fault.pick % nodes.size()], fault.harm);
}

Saboteur::Cure Saboteur::StrikeService(Node& node, Harm harm) {
  cluster_.Note("striking " + node.name);
  switch (harm) {
    case Harm::kTerminated:
      EXPECT_EQ(node.program.value().Stop(), 0) << node.name;
      node.program.reset();
      return [this, &node] { cluster_.Launch(node); };
    case Harm::kKilled:
      node.program.value().CheckRunning();
      node.program.reset();
      return [this, &node] { cluster_.Launch(node); };
    case Harm::kFrozen:
      node.program.value().Signal(SIGSTOP);
      return [&node] { node.program.value().Signal(SIGCONT); };
    case Harm::kDisconnected:
      node.relay.Set(Relay::State::kResetting);
      return [&node] { node.relay.Set(Relay::State::kOpen); };
    case Harm::kSilenced:
    case Harm::kSilencedAndReset:
      node.relay.Set(Relay::State::kSilent);
      return [&node, harm] {
        if (harm == Harm::kSilencedAndReset) node.relay.Set(Relay::State::kResetting);
        node.relay.Set(Relay::State::kOpen);
      };
    default:
      throw std::logic_error("that harm is not for a service");
  }
}

Saboteur::Cure Saboteur::StrikePostgres(Harm harm) {
  cluster_.Note("striking PostgreSQL");
  FragilePostgres& postgres = cluster_.postgres();
  switch (harm) {
    case Harm::kKilled:
      postgres.Crash();
      return [] {};
    case Harm::kTerminated:
      postgres.Quit();
      return [] {};
    case Harm::kDisconnected:
      postgres.Disconnect();
      return [] {};
    case Harm::kFrozen:
      postgres.Freeze();
      return [&postgres] { postgres.Thaw(); };
    default:
      throw std::logic_error("that harm is not for PostgreSQL");
  }
}

Saboteur::Cure Saboteur::StrikeIndexers(const Fault& fault) {
  cluster_.Note("striking the Indexer");
  sandbox::Indexer& first = network_.indexer();
  const ledger::Height behind =
      std::max<ledger::Height>(1, network_.ledger().height() - 1 - fault.pick % 30);
  switch (fault.harm) {
    case Harm::kDown:
      first.faults().Set("", {.status = 503});
      fallback_.faults().Set("", {.status = 503});
      break;
    case Harm::kBehind:
      first.LimitHeight(behind);
      fallback_.LimitHeight(behind);
      break;
    case Harm::kFailingOver:
      if (fault.pick % 2 == 0) fallback_.LimitHeight(behind);
      first.faults().Set("", {.status = 503});
      break;
    case Harm::kReindexing:
      first.LimitHeight(0);
      if (fault.pick % 2 == 0) fallback_.LimitHeight(0);
      break;
    default:
      throw std::logic_error("that harm is not for an Indexer");
  }
  return [this, &first] {
    for (sandbox::Indexer* indexer : {&first, &fallback_}) {
      indexer->faults().ClearAll();
      indexer->LimitHeight(std::nullopt);
    }
  };
}

}  // namespace vtr::test
