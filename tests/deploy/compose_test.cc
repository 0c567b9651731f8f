// docker-compose.yml and .env.example.

#include "tests/deploy/compose.h"

#include <gmock/gmock.h>

#include "lib/base/encoding.h"
#include "lib/http/client.h"
#include "sandbox/network.h"

namespace vtr::test {
namespace {

constexpr const char* kDemoShop = "did:web:avon-vinyl.sandbox.localhost%3A8443";
constexpr const char* kDemoForger = "did:web:havn-login.sandbox.localhost%3A8443";

class ComposeTest : public testing::Test {
 protected:
  json::Value Ask(const std::string& gateway, const std::string& target,
                  std::optional<std::string> body = {}) {
    return Json(Must(client_->Get({.url = fmt::format("http://{}:3000{}", gateway, target),
                                   .timeout = absl::Minutes(1),
                                   .body = std::move(body)}))
                    .body);
  }

  json::Value Resolve(const std::string& gateway, const std::string& did) {
    return Ask(gateway, "/v1/trust/resolve?did=" + PercentEncode(did));
  }

  // New blocks arrive, and documents can still be fetched.
  void ExpectToFollowTheSandbox() {
    for (const std::string& gateway : compose_.AddressesOf("gateway")) {
      const auto height = [&] {
        return Ask(gateway, "/v1/health")["lastProcessedBlock"].integer();
      };
      EXPECT_TRUE(Eventually([&, first = height()] { return height() > first; }));
      const std::string refresh = json::Write(json::Object{{"did", kDemoShop}});
      EXPECT_TRUE(
          Eventually([&] { return Ask(gateway, "/v1/trust/refresh", refresh)["result"] == "ok"; }));
      const json::Value shop = Resolve(gateway, kDemoShop);
      EXPECT_EQ(shop["trustStatus"], "TRUSTED");
      EXPECT_EQ(shop["dereferenceErrors"], Json("[]"));
      EXPECT_EQ(Resolve(gateway, kDemoForger)["trustStatus"], "UNTRUSTED");
    }
  }

  Compose compose_;
  std::unique_ptr<http::Client> client_ =
      Must(http::Client::Create({.https_only = false, .guard_addresses = false}));
};

TEST_F(ComposeTest, PassesOnlyRealSettingsAndPublishesOnlyOnLoopback) {
  std::filesystem::copy(VTR_SOURCE_DIR "/.env.example", compose_.Path(".env"));
  const json::Value& services = compose_.Config();
  for (const auto& [name, service] : services.object()) {
    EXPECT_TRUE(service["container_name"].is_null()) << name;
    for (const json::Value& port : service["ports"].array()) {
      EXPECT_THAT(port.string(), testing::MatchesRegex(R"(127\.0\.0\.1:[0-9]+-[0-9]+:.*)"));
    }
  }
  Environment environment;
  for (const auto& [name, value] : services["ingestor"]["environment"].object()) {
    environment[name] = value.is_number() ? json::Write(value) : value.string();
  }
  const config::Settings settings = Must(LoadStrictly(environment));
  EXPECT_TRUE(IsOk(config::RequireNetwork(settings)));
  EXPECT_EQ(settings.retry_interval, absl::Seconds(300));
  EXPECT_EQ(services["sandbox"]["scale"].integer(), 0);
}

TEST_F(ComposeTest, RunsTwoOfEachOnTheSandboxAndOutlivesItsRestarts) {
  compose_.Up({{"ingestor", 2}, {"dereferencer", 2}, {"evaluator", 2}, {"gateway", 2}});
  ASSERT_EQ(compose_.AddressesOf("gateway").size(), 2U);
  ExpectToFollowTheSandbox();

  compose_.Restart("sandbox");
  ExpectToFollowTheSandbox();

  compose_.Down();
  compose_.Up();
  ExpectToFollowTheSandbox();
}

TEST_F(ComposeTest, TheProfileAddsTheCallVerifier) {
  Must(WriteFile(compose_.Path(".env"), "COMPOSE_PROFILES=calls\nVVP_CONTEXT_REQUIRED=true\n"));
  EXPECT_EQ(compose_.Config()["call-verifier"]["profiles"], Json(R"(["calls"])"));
  Environment environment;
  const json::Value definition = compose_.Config()["call-verifier"];
  for (const auto& [name, value] : definition["environment"].object()) {
    environment[name] = value.string();
  }
  EXPECT_TRUE(Must(LoadStrictly(environment)).calls.requires_context);
  compose_.Up({{"call-verifier", 1}});
  const json::Value reply =
      Ask(compose_.AddressesOf("call-verifier").at(0), "/verify",
          R"({"passport_jwt": "", "context": {"call_id": "1", "received_at": ""}})");
  EXPECT_EQ(reply["errors"].array().at(0)["code"], "VVP_IDENTITY_MISSING");
}

TEST_F(ComposeTest, AnEnvFileLeadsToAnotherNetworkAndLeavesNothingOfTheSandbox) {
  compose_.Up();
  compose_.Down();

  // Its chain has the sandbox's name, so rows of the two would mix in one database.
  std::filesystem::create_directory(compose_.Path("mine"));
  const auto network = Must(sandbox::Network::Serve({.folder = compose_.Path("mine")}));
  const sandbox::Actor& shop = network->AddService("shop");
  network->Commit(/*empty_blocks=*/1);
  const std::string names_only = fmt::format("INDEXER_API={}\nECS_ECOSYSTEM_DIDS={}\n",
                                             network->indexer().url(), network->ecs_dids().at(0));
  Must(WriteFile(compose_.Path(".env"), names_only + "FILES=./mine\n"
                                                     "EXTRA_CA_FILE=/etc/vtr/sandbox-ca.pem\n"
                                                     "FETCH_ALLOW_CIDRS=127.0.0.1/32,::1/128\n"
                                                     "SANDBOXES=0\n"));
  compose_.Up();
  const std::string gateway = compose_.AddressesOf("gateway").at(0);
  EXPECT_EQ(Resolve(gateway, shop.did())["trustStatus"], "TRUSTED");
  EXPECT_EQ(Resolve(gateway, kDemoShop)["error"], "Not Found");
  EXPECT_THAT(compose_.AddressesOf("sandbox"), testing::IsEmpty());

  Must(WriteFile(compose_.Path(".env"), names_only));
  compose_.Config();
  const config::Settings settings = Must(LoadStrictly(compose_.ProgramEnvironment("dereferencer")));
  EXPECT_EQ(settings.extra_ca_file, "");
  EXPECT_THAT(settings.fetch_allow_cidrs, testing::IsEmpty());
  EXPECT_THAT(settings.fetch_connect_to, testing::IsEmpty());
  ASSERT_EQ(settings.registries.size(), 1U);
  EXPECT_THAT(settings.registries[0].base_urls, testing::ElementsAre(network->indexer().url()));
}

}  // namespace
}  // namespace vtr::test
