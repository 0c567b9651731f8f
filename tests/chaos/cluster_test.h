#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <deque>
#include <memory>

#include "tests/chaos/cluster.h"
#include "tests/chaos/reader.h"
#include "tests/chaos/witnesses.h"

namespace vtr::test {

// A sandbox network with witnesses and a fallback Indexer, and a cluster that has not been started.
class ClusterTest : public testing::Test {
 protected:
  explicit ClusterTest(const ClusterSize& size = {}) : cluster_(network_, size) {}

  // Returns once it is healthy, with a reader at each gateway.
  void Start(const Environment& changes = {}) {
    cluster_.Launch(changes);
    cluster_.AwaitHealth();
    for (Node* gateway : cluster_.NodesOf(Service::kGateway)) {
      readers_.emplace_back(*gateway, witnesses_);
    }
  }

  // Makes a block in which the witnesses flip, and returns the new height.
  ledger::Height Flip(int64_t empty_blocks = 0) {
    witnesses_.Flip();
    return network_.Commit(empty_blocks);
  }

  // Until every gateway has at least this height.
  void AwaitHeight(ledger::Height height) {
    for (Node* gateway : cluster_.NodesOf(Service::kGateway)) {
      cluster_.Await(fmt::format("block {} at {}", height, gateway->name), [&] {
        return gateway->api.Health()["lastProcessedBlock"].integer() >= height;
      });
    }
  }

  // Until each reader has asked all its questions about what the database shows now.
  void AwaitReaders() {
    AwaitHeight(Must(store::ReadHead(*Connect())).height().value());
    for (const Reader& reader : readers_) {
      // The pass under way began too early.
      const int64_t enough = reader.passes() + 2;
      cluster_.Await("a reader", [&] { return reader.passes() >= enough || HasFailure(); });
    }
  }

  std::unique_ptr<store::Database> Connect() {
    return std::make_unique<store::Database>(cluster_.postgres().url(), "test");
  }

 private:
  Scratch folder_;
  std::unique_ptr<sandbox::Network> served_ =
      Must(sandbox::Network::Serve({.folder = folder_.Path("")}));

 protected:
  sandbox::Network& network_ = *served_;
  sandbox::Indexer& fallback_ = network_.AddFallback();
  Witnesses witnesses_{network_};
  Cluster cluster_;
  std::deque<Reader> readers_;
};

}  // namespace vtr::test
