#include "tests/harness/resolver.h"

#include <algorithm>

namespace vtr::test {

const char* CommandOf(Service service) {
  constexpr const char* kCommands[] = {"ingestor", "dereferencer", "evaluator", "gateway"};
  return kCommands[static_cast<int>(service)];
}

bool HasEveryBlock(Api& gateway, sandbox::Network& network) {
  const auto is_level = [&](const json::Value& registry) {
    const auto ledger =
        std::ranges::find(network.ledgers(), registry["id"].string(), &sandbox::Ledger::id);
    return ledger == network.ledgers().end() ||
           registry["lastProcessedBlock"].integer() >= ledger->height();
  };
  const Reply ready = gateway.Get("/v1/health/ready");
  return ready.status == 200 && std::ranges::all_of(ready.body["registries"].array(), is_level);
}

Resolver::Resolver(sandbox::Network& network)
    : network_(network),
      settings_{{"DATABASE_URL", database_.url()},
                {"PORT", port().number()},
                {"GRPC_PORT", grpc_port_.number()},
                {"POLL_INTERVAL", "250ms"},
                // So that a busy machine is not taken for a slow host.
                {"FETCH_TIMEOUT", "10m"}} {}

Resolver::~Resolver() {
  for (auto& [service, program] : running_) EXPECT_NO_THROW(program.CheckRunning());
}

void Resolver::Start(const Environment& changes) {
  // The initial sync reads the block before the newest, and should find everyone there.
  for (sandbox::Ledger& ledger : network_.ledgers()) ledger.Commit(/*empty_blocks=*/1);
  Configure(changes);
  for (const Service service : kServices) Launch(service);
  AwaitSync();
}

void Resolver::Restart(const Environment& changes) {
  for (auto& [service, program] : running_) program.Signal(SIGTERM);
  for (auto& [service, program] : running_) EXPECT_EQ(program.Wait(), 0) << CommandOf(service);
  running_.clear();
  Configure(changes);
  // Until the new ingestor has committed a block, the gateway shows the old one's work.
  for (sandbox::Ledger& ledger : network_.ledgers()) ledger.Commit();
  for (const Service service : kServices) Launch(service);
  AwaitSync();
}

void Resolver::Configure(const Environment& changes) { settings_ = With(settings_, changes); }

void Resolver::Launch(Service service) {
  if (running_.contains(service)) throw std::logic_error("that service is already running");
  running_.try_emplace(service, std::vector<std::string>{VTR_PROGRAM, CommandOf(service)},
                       With(network_.Settings(), settings_), transcript_);
}

void Resolver::Stop(Service service) {
  EXPECT_EQ(running_.at(service).Stop(), 0) << CommandOf(service);
  running_.erase(service);
}

void Resolver::Kill(Service service) {
  running_.at(service).CheckRunning();
  running_.erase(service);
}

void Resolver::Signal(Service service, int signal) { running_.at(service).Signal(signal); }

ledger::Height Resolver::Advance() {
  const ledger::Height height = network_.Commit();
  AwaitSync();
  return height;
}

void Resolver::AwaitHeight(ledger::Height height) {
  Await(fmt::format("block {}", height),
        [&] { return Health()["lastProcessedBlock"].integer() >= height; });
}

void Resolver::AwaitSync() {
  Await("the newest blocks", [&] { return HasEveryBlock(*this, network_); });
}

void Resolver::AwaitVerdict(const std::string& did, std::string_view verdict) {
  Await(fmt::format("{} to be {}", did, verdict), [&] { return Verdict(did) == verdict; });
}

void Resolver::Await(std::string_view what, const std::function<bool()>& condition) {
  const bool came = Eventually([&] {
    for (auto& [service, program] : running_) program.CheckRunning();
    return condition();
  });
  if (came) return;
  throw std::runtime_error(
      fmt::format("gave up waiting for {}; health is {}", what, json::Write(Health())));
}

}  // namespace vtr::test
