#include "sandbox/demo.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "lib/base/stop.h"
#include "sandbox/cast.h"
#include "sandbox/genesis.h"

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

}  // namespace

Result<std::unique_ptr<Demo>> Demo::Start(const std::string& folder, const DemoOptions& options) {
  ASSIGN_OR_RETURN(const Genesis genesis, KeepGenesis(folder));
  ASSIGN_OR_RETURN(auto network, Network::Serve({.folder = folder,
                                                 .web_port = options.web_port,
                                                 .indexer_port = options.indexer_port,
                                                 .host = options.host,
                                                 .now = genesis.time,
                                                 .certificates = genesis.certificates,
                                                 .version = options.version}));
  try {
    return std::unique_ptr<Demo>(new Demo(std::move(network), genesis.time));
  } catch (const std::exception& failure) {
    return Fail(Code::kInternal, "cannot build the demo's network: {}", failure.what());
  }
}

Demo::Demo(std::unique_ptr<Network> network, absl::Time genesis)
    : network_(std::move(network)),
      cast_(std::make_unique<Cast>(AddCast(*network_))),
      genesis_(genesis) {
  // An initial sync reads the block before the newest, and should find everyone there.
  network_->Commit(/*empty_blocks=*/1);
  MakeDueBlocks();
  blocks_ = std::jthread([this](const std::stop_token& stop) {
    while (Sleep(kBlockInterval - (Now() - genesis_) % kBlockInterval, stop)) MakeDueBlocks();
  });
}

void Demo::MakeDueBlocks() {
  const int64_t due = (Now() - genesis_) / kBlockInterval;
  while (blocks_made_ < due) {
    const int64_t block = blocks_made_ + 1;
    const int64_t change = block / kBlocksPerChange;
    if (block % kBlocksPerChange == 0 && change <= kMostChanges) {
      StageHarmlessChange(*network_, *cast_, change);
    }
    const int64_t last_before_change = (change + 1) * kBlocksPerChange - 1;
    blocks_made_ = change < kMostChanges ? std::min(due, last_before_change) : due;
    network_->Commit(/*empty_blocks=*/blocks_made_ - block);
  }
}

Demo::~Demo() = default;

std::map<std::string, std::string> Demo::Settings() const { return network_->Settings(); }
std::string Demo::indexer_url() const { return network_->indexer().url(); }
const std::vector<CastMember>& Demo::cast() const { return cast_->members; }
const std::string& Demo::trusted_did() const { return cast_->trusted_did; }
const std::string& Demo::forged_did() const { return cast_->forged_did; }

}  // namespace vtr::sandbox
