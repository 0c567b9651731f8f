// Documents that another implementation signed, served byte for byte to the running services.

#include "tests/harness/system_test.h"
#include "tests/support/shared.h"

namespace vtr::test {
namespace {

class VectorsTest : public SystemTest {
 protected:
  VectorsTest() : SystemTest({"*.v3.example"}) {}

  void SetUp() override {
    SKIP_WITHOUT_SHARED();
    const json::Value index = SharedJson("vectors/verana/index.json");
    for (const json::Value& set : index["sets"].array()) {
      if (set["name"] == "generated-v3") set_ = set;
    }
    for (const auto& [url, file] : set_["urls"].object()) web_.Put(url, TextAt(url));

    const std::string ecosystem = Webvh("ecosystem");
    const int64_t trust_registry =
        ledger_.Put(ledger::TrustRegistry{.did = ecosystem, .controller = kAccount});
    for (const auto& [id, issuer] : {std::pair(1, Webvh("org")), std::pair(2, ecosystem)}) {
      ledger_.Put(ledger::CredentialSchema{.id = id,
                                           .trust_registry_id = trust_registry,
                                           .json_schema = TextAt(ledger_.SchemaUri(id)),
                                           .issuer_mode = "ECOSYSTEM",
                                           .verifier_mode = "OPEN"});
      ledger_.Put(ledger::Permission{.schema_id = id,
                                     .role = ledger::Role::kIssuer,
                                     .did = issuer,
                                     .grantee = kAccount,
                                     .effective_from = ParseTime("2026-01-01T00:00:00Z")});
    }
    resolver_.Configure({{"ECS_ECOSYSTEM_DIDS", ecosystem},
                         {"FETCH_CONNECT_TO", fmt::format("::127.0.0.1:{}", web_.port())}});
  }

  std::string TextAt(const std::string& url) const {
    return SharedText("vectors/verana/" + set_["urls"][url].string());
  }

  std::string Webvh(std::string_view name) const {
    for (const auto& [did, file] : set_["dids"].object()) {
      if (did.starts_with("did:webvh:") && did.ends_with(fmt::format(":{}.v3.example", name))) {
        return did;
      }
    }
    throw std::invalid_argument("the set has no such host");
  }

  // Lists the four hosts in the directory, under the DIDs that `did_of` gives them.
  void ExpectTheDocumentedVerdicts(const std::function<std::string(std::string_view)>& did_of) {
    for (const char* name : {"ecosystem", "org", "child", "unconfigured"}) {
      ledger_.Put(ledger::DirectoryEntry{.did = did_of(name), .controller = kAccount});
    }
    resolver_.Start();

    for (const char* name : {"org", "child"}) {
      const json::Value answer = resolver_.Resolve(did_of(name));
      SCOPED_TRACE(json::Write(answer));
      EXPECT_EQ(answer["trustStatus"], "TRUSTED");
      EXPECT_THAT(Pluck(answer["credentials"], "ecsType"),
                  testing::ElementsAre("ECS-SERVICE", "ECS-ORG"));
      EXPECT_THAT(Pluck(answer["credentials"], "issuedBy"),
                  testing::ElementsAre(Webvh("org"), Webvh("ecosystem")));
    }
    EXPECT_EQ(resolver_.Resolve(did_of("ecosystem"))["reason"], "NO_SERVICE_CREDENTIAL");
    const json::Value unconfigured = resolver_.Resolve(did_of("unconfigured"));
    EXPECT_EQ(unconfigured["trustStatus"], "UNTRUSTED");
    EXPECT_THAT(Pluck(unconfigured["failedCredentials"], "errorCode"),
                testing::ElementsAre("REGISTRY_UNKNOWN", "REGISTRY_UNKNOWN"));
    for (const auto& [url, hits] : web_.AllHits()) {
      EXPECT_TRUE(hits == 1 && web_.Find(url)) << url << " was asked for " << hits << " times";
    }
  }

  static constexpr const char* kAccount = "verana1vectors";

  sandbox::Ledger& ledger_ = network_.AddRegistry("vna-testnet-1", /*production=*/false);
  json::Value set_;
};

TEST_F(VectorsTest, DidWebvhServicesGetTheirVerdicts) {
  ExpectTheDocumentedVerdicts([&](std::string_view name) { return Webvh(name); });
}

TEST_F(VectorsTest, TheirDidWebAliasesGetTheSame) {
  ExpectTheDocumentedVerdicts(
      [](std::string_view name) { return fmt::format("did:web:{}.v3.example", name); });
}

}  // namespace
}  // namespace vtr::test
