#pragma once

#include <functional>
#include <map>
#include <string>
#include <string_view>

#include "sandbox/network.h"
#include "tests/harness/api.h"
#include "tests/harness/program.h"
#include "tests/harness/scratch_database.h"

namespace vtr::test {

enum class Service { kIngestor, kDereferencer, kEvaluator, kGateway };

inline constexpr Service kServices[] = {Service::kIngestor, Service::kDereferencer,
                                        Service::kEvaluator, Service::kGateway};

// The word that follows `vtr`.
const char* CommandOf(Service service);

// Whether the gateway is ready, and has every block of those of the registries that it follows.
bool HasEveryBlock(Api& gateway, sandbox::Network& network);

// The four services as processes, on a database and ports of their own, following a sandbox
// network. Nothing runs until it is started. A service that ends by itself fails the test, and a
// test that fails prints their logs.
//
//   Resolver resolver(network);
//   resolver.Start({{"CACHE_TTL", "1"}});
//   const Actor& shop = network.AddService("shop");
//   resolver.Advance();
//   EXPECT_EQ(resolver.Verdict(shop.did()), "TRUSTED");
class Resolver : public Api {
 public:
  explicit Resolver(sandbox::Network& network);
  ~Resolver();

  // Commits what the network has staged, starts every service, and waits until all is visible.
  void Start(const Environment& changes = {});
  // Stops every service and starts it again, and waits as Start does.
  void Restart(const Environment& changes = {});

  // Changes the settings of the services that start from now on. The rest are the network's.
  void Configure(const Environment& changes);
  // None of these waits for the service to be of use.
  void Launch(Service service);
  void Stop(Service service);
  void Kill(Service service);
  void Signal(Service service, int signal);

  // Commits a block, waits until it is visible, and returns the primary registry's height.
  ledger::Height Advance();
  // Until the primary registry's lastProcessedBlock is at least this.
  void AwaitHeight(ledger::Height height);
  // Until HasEveryBlock.
  void AwaitSync();
  void AwaitVerdict(const std::string& did, std::string_view verdict);
  // `what` completes "gave up waiting for".
  void Await(std::string_view what, const std::function<bool()>& condition);

  const ReservedPort& grpc_port() const { return grpc_port_; }
  ScratchDatabase& database() { return database_; }
  std::string log() const { return transcript_.text(); }

 private:
  sandbox::Network& network_;
  ScratchDatabase database_;
  ReservedPort grpc_port_;
  Environment settings_;
  Transcript transcript_;
  std::map<Service, Program> running_;
};

}  // namespace vtr::test
