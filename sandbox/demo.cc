#include "sandbox/demo.h"

#include <exception>
#include <utility>

#include "lib/base/stop.h"
#include "sandbox/cast.h"

namespace vtr::sandbox {
namespace {

constexpr absl::Duration kBlockInterval = absl::Seconds(2);
constexpr int64_t kBlocksPerChange = 10;
// The ledger keeps all its history, so after about two days only empty blocks come.
constexpr int64_t kMostChanges = 10'000;

// Alternates between a change that only updates a mirror and one that makes a resolver fetch.
void StageHarmlessChange(Network& network, const Cast& cast, int64_t number) {
  if (number % 2 == 0) return network.Touch(*cast.sample);
  ledger::Permission verifier = cast.paying_verifier.row();
  ++verifier.verified;
  network.ledger().Put(std::move(verifier), Cause::kStatistics);
}

void MakeBlocks(Network& network, const Cast& cast, const std::stop_token& stop) {
  for (int64_t block = 1; Sleep(kBlockInterval, stop); ++block) {
    const int64_t change = block / kBlocksPerChange;
    if (block % kBlocksPerChange == 0 && change <= kMostChanges) {
      StageHarmlessChange(network, cast, change);
    }
    network.Commit();
  }
}

}  // namespace

Result<std::unique_ptr<Demo>> Demo::Start(const std::string& folder, uint16_t web_port) {
  ASSIGN_OR_RETURN(auto network, Network::Serve({.folder = folder, .web_port = web_port}));
  try {
    return std::unique_ptr<Demo>(new Demo(std::move(network)));
  } catch (const std::exception& failure) {
    return Fail(Code::kInternal, "cannot build the demo's network: {}", failure.what());
  }
}

Demo::Demo(std::unique_ptr<Network> network)
    : network_(std::move(network)), cast_(std::make_unique<Cast>(AddCast(*network_))) {
  // An initial sync reads the block before the newest, and should find everyone there.
  network_->Commit(/*empty_blocks=*/1);
  blocks_ =
      std::jthread([this](const std::stop_token& stop) { MakeBlocks(*network_, *cast_, stop); });
}

Demo::~Demo() = default;

std::map<std::string, std::string> Demo::Settings() const { return network_->Settings(); }
std::string Demo::indexer_url() const { return network_->indexer().url(); }
const std::vector<CastMember>& Demo::cast() const { return cast_->members; }
const std::string& Demo::trusted_did() const { return cast_->trusted_did; }
const std::string& Demo::forged_did() const { return cast_->forged_did; }

}  // namespace vtr::sandbox
