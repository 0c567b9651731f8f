#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "tests/harness/fragile_postgres.h"
#include "tests/harness/resolver.h"

namespace vtr::test {

// The place of one service's process, which keeps its ports when the process is replaced.
struct Node {
  Node(Service service, std::string name, const FragilePostgres& postgres)
      : service(service), name(std::move(name)), relay(postgres.socket_path()) {}

  const Service service;
  // As in "evaluator 2".
  const std::string name;
  // Its only way to the database.
  Relay relay;
  // A gateway's PORT, or another service's METRICS_PORT.
  Api api;
  // Resetting it is SIGKILL.
  std::optional<Program> program;
};

struct ClusterSize {
  int ingestors = 2;
  int dereferencers = 2;
  int evaluators = 3;
  int gateways = 2;
};

// Several of each service as processes, on a PostgreSQL of their own, following a sandbox network.
// A process that ends by itself fails the test, and a test that fails prints their logs.
class Cluster {
 public:
  explicit Cluster(sandbox::Network& network, const ClusterSize& size = {});

  // Commits what the network has staged, and launches every service without waiting for it.
  void Launch(const Environment& changes = {});
  void Launch(Node& node);

  std::deque<Node>& nodes() { return nodes_; }
  std::vector<Node*> NodesOf(Service service);
  // These ask the ingestors, so none may be frozen. They throw if there is no such node.
  Node& Leader() { return FindIngestor(/*leading=*/true); }
  Node& Standby() { return FindIngestor(/*leading=*/false); }
  FragilePostgres& postgres() { return postgres_; }

  // Until every process is back at work, so that a healthy twin cannot hide one that is stuck: all
  // are ready, one ingestor leads and has every worker, and every gateway has every block.
  void AwaitHealth();
  // `what` completes "gave up waiting for".
  void Await(std::string_view what, const std::function<bool()>& condition);

  std::string log() const { return transcript_.text(); }
  // Adds a line of the test's own to the log.
  void Note(std::string_view line);

 private:
  Node& FindIngestor(bool leading);
  // What is not yet healthy, in words, or nothing.
  std::optional<std::string> Ailment();
  void CheckRunning();

  sandbox::Network& network_;
  FragilePostgres postgres_;
  Environment settings_;
  Transcript transcript_;
  std::deque<Node> nodes_;
};

}  // namespace vtr::test
