#include "tests/chaos/cluster.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>

namespace vtr::test {
namespace {

// scripts/chaos names another when it shows that a broken program is caught.
const char* ProgramUnderTest() {
  const char* other = std::getenv("VTR_CHAOS_PROGRAM");
  return other != nullptr ? other : VTR_PROGRAM;
}

// `sample` is a whole line of /metrics.
bool Reports(Node& node, std::string_view sample) {
  const Reply metrics = node.api.Get("/metrics");
  return metrics.body.string().find(fmt::format("\n{}\n", sample)) != std::string::npos;
}

bool Leads(Node* ingestor) { return Reports(*ingestor, "vtr_leader 1"); }

}  // namespace

Cluster::Cluster(sandbox::Network& network, const ClusterSize& size)
    : network_(network),
      settings_{{"GRPC_PORT", "0"},
                {"LOG_FORMAT", "text"},
                {"POLL_INTERVAL", "250ms"},
                // So that a busy machine is not taken for a slow host.
                {"FETCH_TIMEOUT", "10m"}} {
  const auto add = [&](Service service, int count) {
    for (int i = 1; i <= count; ++i) {
      nodes_.emplace_back(service, fmt::format("{} {}", CommandOf(service), i), postgres_);
    }
  };
  add(Service::kIngestor, size.ingestors);
  add(Service::kDereferencer, size.dereferencers);
  add(Service::kEvaluator, size.evaluators);
  add(Service::kGateway, size.gateways);
}

void Cluster::Launch(const Environment& changes) {
  // The initial sync reads the block before the newest, and should find everyone there.
  for (sandbox::Ledger& ledger : network_.ledgers()) ledger.Commit(/*empty_blocks=*/1);
  settings_ = With(With(network_.Settings(), settings_), changes);
  for (Node& node : nodes_) Launch(node);
}

void Cluster::Launch(Node& node) {
  if (node.program) throw std::logic_error(node.name + " is already running");
  const Environment own = {
      {"DATABASE_URL", FragilePostgres::UrlThrough(node.relay)},
      {node.service == Service::kGateway ? "PORT" : "METRICS_PORT", node.api.port().number()}};
  node.program.emplace(std::vector<std::string>{ProgramUnderTest(), CommandOf(node.service)},
                       With(settings_, own), transcript_);
}

std::vector<Node*> Cluster::NodesOf(Service service) {
  std::vector<Node*> found;
  for (Node& node : nodes_) {
    if (node.service == service) found.push_back(&node);
  }
  return found;
}

Node& Cluster::FindIngestor(bool leading) {
  for (Node* ingestor : NodesOf(Service::kIngestor)) {
    if (Leads(ingestor) == leading) return *ingestor;
  }
  throw std::runtime_error(leading ? "no ingestor leads" : "no ingestor stands by");
}

std::optional<std::string> Cluster::Ailment() {
  for (Node* gateway : NodesOf(Service::kGateway)) {
    if (HasEveryBlock(gateway->api, network_) && gateway->api.Health()["status"] == "ok") continue;
    return fmt::format("{} says {}", gateway->name, json::Write(gateway->api.Health()));
  }
  for (Node& node : nodes_) {
    const Reply ready = node.api.Get("/v1/health/ready");
    if (ready.status != 200) return fmt::format("{} says {}", node.name, json::Write(ready.body));
  }
  std::vector<Node*> leaders = NodesOf(Service::kIngestor);
  std::erase_if(leaders, std::not_fn(Leads));
  if (leaders.size() != 1) return fmt::format("{} ingestors lead", leaders.size());
  for (const Service role : {Service::kDereferencer, Service::kEvaluator}) {
    const std::string sample =
        fmt::format(R"(vtr_workers{{role="{}"}} {})", CommandOf(role), NodesOf(role).size());
    if (!Reports(*leaders[0], sample)) return "the leader does not report " + sample;
  }
  return std::nullopt;
}

void Cluster::AwaitHealth() {
  std::optional<std::string> ailment;
  const bool healthy = Eventually([&] {
    CheckRunning();
    ailment = Ailment();
    if (ailment) absl::SleepFor(absl::Milliseconds(50));
    return !ailment;
  });
  if (!healthy) throw std::runtime_error("the cluster did not recover: " + ailment.value_or(""));
}

void Cluster::Await(std::string_view what, const std::function<bool()>& condition) {
  const bool came = Eventually([&] {
    CheckRunning();
    return condition();
  });
  if (!came) throw std::runtime_error(fmt::format("gave up waiting for {}", what));
}

void Cluster::CheckRunning() {
  for (Node& node : nodes_) {
    if (node.program) node.program->CheckRunning();
  }
}

void Cluster::Note(std::string_view line) {
  std::ofstream(transcript_.path(), std::ios::app)
      << fmt::format("{} ==== {}\n", vtr::FormatTime(Now()), line);
}

}  // namespace vtr::test
