#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <memory>
#include <string>

#include "sandbox/network.h"
#include "tests/harness/resolver.h"

namespace vtr::test {

// A sandbox network on loopback, and a resolver for it that has not been started.
class SystemTest : public testing::Test {
 protected:
  using Actor = sandbox::Actor;
  // Requests by URL.
  using Hits = std::map<std::string, int64_t>;

  explicit SystemTest(std::vector<std::string> other_hosts = {},
                      ledger::ApiVersion version = ledger::ApiVersion::kV1)
      : served_(Must(sandbox::Network::Serve({.folder = folder_.Path(""),
                                              .other_hosts = std::move(other_hosts),
                                              .version = version}))) {}

  std::string VerdictOf(const Actor& actor) { return resolver_.Verdict(actor.did()); }

  std::vector<std::string> ErrorCodesOf(const Actor& actor) {
    return Pluck(resolver_.Resolve(actor.did())["failedCredentials"], "errorCode");
  }

  std::vector<std::string> FailingUrlsOf(const Actor& actor) {
    return Pluck(resolver_.Resolve(actor.did())["dereferenceErrors"], "vpUrl");
  }

  // What the next block, with whatever is staged, makes the resolver fetch.
  Hits HitsOfNextBlock() {
    web_.ResetHits();
    resolver_.Advance();
    return web_.AllHits();
  }

 private:
  Scratch folder_;
  std::unique_ptr<sandbox::Network> served_;

 protected:
  sandbox::Network& network_ = *served_;
  sandbox::Web& web_ = network_.web();
  Resolver resolver_{network_};
};

}  // namespace vtr::test
