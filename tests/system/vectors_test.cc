// Documents that another implementation signed, served byte for byte to the running services.

#include "tests/graphql_api/client.h"
#include "tests/harness/system_test.h"
#include "tests/support/shared.h"

namespace vtr::test {
namespace {

// Of the set "generated-v3" or "generated-v4".
class VectorsTest : public SystemTest, public testing::WithParamInterface<std::string> {
 protected:
  VectorsTest() : SystemTest({fmt::format("*.{}.example", GetParam())}) {}

  void SetUp() override {
    SKIP_WITHOUT_SHARED();
    const json::Value index = SharedJson("vectors/verana/index.json");
    for (const json::Value& set : index["sets"].array()) {
      if (set["name"] == "generated-" + GetParam()) set_ = set;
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
    if (ledger_.is_v4()) AnchorEveryCredential();
    resolver_.Configure({{"ECS_ECOSYSTEM_DIDS", ecosystem},
                         {"FETCH_CONNECT_TO", fmt::format("::127.0.0.1:{}", web_.port())}});
  }

  std::string TextAt(const std::string& url) const {
    return SharedText("vectors/verana/" + set_["urls"][url].string());
  }

  static std::string Host(std::string_view name) {
    return fmt::format("{}.{}.example", name, GetParam());
  }

  // By the digests that the other implementation computed.
  void AnchorEveryCredential() {
    for (const json::Value& document : set_["documents"].array()) {
      for (const json::Value& proof : document["proofs"].array()) {
        const std::string& digest = proof["digestJCS_sha384"].string();
        if (!digest.empty()) ledger_.Put(sandbox::Digest{digest, network_.Day(-1)});
      }
    }
  }

  std::string Webvh(std::string_view name) const {
    for (const auto& [did, file] : set_["dids"].object()) {
      if (did.starts_with("did:webvh:") && did.ends_with(":" + Host(name))) {
        return did;
      }
    }
    throw std::invalid_argument("the set has no such host");
  }

  void ExpectALogoByUriAndDigest(const std::string& did) {
    const json::Value claims = resolver_.Resolve(did)["credentials"].array().at(0)["claims"];
    const json::Value service = DataOf(resolver_, R"(query($did: String!) {
      didUsage(did: $did) { service { logoUrl logoDigestSri } } })",
                                       {{"did", did}})["didUsage"]["service"];
    EXPECT_THAT(service["logoDigestSri"].string(), testing::StartsWith("sha"));
    EXPECT_EQ(service["logoDigestSri"], claims["logoDigestSri"]);
    EXPECT_EQ(service["logoUrl"], claims["logoUri"]);
  }

  // Lists the four hosts in the directory, under the DIDs that `did_of` gives them.
  void ExpectTheDocumentedVerdicts(const std::function<std::string(std::string_view)>& did_of) {
    for (const char* name : {"ecosystem", "org", "child", "unconfigured"}) {
      ledger_.Put(
          ledger::DirectoryEntry{.did = did_of(name), .controller = kAccount + std::string(name)});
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
      EXPECT_THAT(Pluck(answer["credentials"], "issuanceTimeSource"),
                  testing::Each(ledger_.is_v4() ? "ANCHORED" : "ASSERTED"));
    }
    if (ledger_.is_v4()) ExpectALogoByUriAndDigest(did_of("org"));
    EXPECT_EQ(resolver_.Resolve(did_of("ecosystem"))["reason"], "NO_SERVICE_CREDENTIAL");
    const json::Value unconfigured = resolver_.Resolve(did_of("unconfigured"));
    EXPECT_EQ(unconfigured["trustStatus"], "UNTRUSTED");
    EXPECT_THAT(Pluck(unconfigured["failedCredentials"], "errorCode"),
                testing::ElementsAre("REGISTRY_UNKNOWN", "REGISTRY_UNKNOWN"));
    for (const auto& [url, hits] : web_.AllHits()) {
      EXPECT_TRUE(hits == 1 && (web_.Find(url) || url.ends_with("/resources")))
          << url << " was asked for " << hits << " times";
    }
  }

  static constexpr const char* kAccount = "verana1vectors";

  sandbox::Ledger& ledger_ =
      network_.AddRegistry("vna-testnet-1", /*production=*/false,
                           GetParam() == "v4" ? ledger::ApiVersion::kV4 : ledger::ApiVersion::kV1);
  json::Value set_;
};

TEST_P(VectorsTest, DidWebvhServicesGetTheirVerdicts) {
  ExpectTheDocumentedVerdicts([&](std::string_view name) { return Webvh(name); });
}

TEST_P(VectorsTest, TheirDidWebAliasesGetTheSame) {
  ExpectTheDocumentedVerdicts([](std::string_view name) { return "did:web:" + Host(name); });
}

INSTANTIATE_TEST_SUITE_P(Generated, VectorsTest, testing::Values("v3", "v4"),
                         [](const auto& info) { return info.param; });

}  // namespace
}  // namespace vtr::test
