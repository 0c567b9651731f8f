#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <memory>
#include <string>

#include "sandbox/story/director.h"
#include "tests/harness/resolver.h"

namespace vtr::test {

// A sandbox network on loopback, and a resolver for it that has not been started.
class SystemTest : public testing::Test {
 protected:
  using Actor = sandbox::Actor;
  // Requests by URL.
  using Hits = std::map<std::string, int64_t>;

  explicit SystemTest(std::vector<std::string> other_hosts = {},
                      ledger::ApiVersion version = ledger::ApiVersion::kV1,
                      OptionalTime empty_since = {})
      : served_(Must(sandbox::Network::Serve({.folder = folder_.Path(""),
                                              .other_hosts = std::move(other_hosts),
                                              .version = version,
                                              .empty_since = empty_since}))) {}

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

// The same, with the demo's cast on it.
class CastTest : public SystemTest {
 protected:
  CastTest() : SystemTest({}, ledger::ApiVersion::kV1, Now() - absl::Hours(24 * 500)) {
    const sandbox::Scenario demo = Must(sandbox::Scenario::Load("demo"));
    // So that the tests' own messages, which are of a year ago, find its schemas.
    sandbox::Director director(network_, network_.Day(-400));
    Must(director.Play(demo));
    cast_ = director.stage().cast;
    permissions_ = director.stage().ids.at("perm");
  }

  std::vector<sandbox::CastMember> cast_;
  std::map<std::string, int64_t> permissions_;
};

}  // namespace vtr::test
