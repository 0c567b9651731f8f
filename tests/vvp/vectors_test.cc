// The calls of the public VVP vectors, and its credential chains as dossiers.

#include "lib/vvp/dossier.h"
#include "tests/support/shared.h"
#include "tests/vvp/call_test.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

std::string Vector(const std::string& file) { return SharedText("vvp/vectors/" + file); }

class PublicCallTest : public CallTest {
 protected:
  void SetUp() override { SKIP_WITHOUT_SHARED(); }

  vvp::Call Replay(const json::Value& each, const json::Value& request) {
    acme_.web.clear();
    for (const auto& [url, file] : each["urls"].object()) acme_.web[url] = Vector(file.string());
    vvp::Call call = Must(vvp::ReadCall(request));
    call.identity = each["vvp_identity"].string();
    call.now = absl::FromUnixSeconds(each["reference_time"].integer().value());
    return call;
  }

  vvp::Dossier Load(const std::string& stream, std::vector<std::string> roots) {
    policy_.trusted_roots = std::move(roots);
    acme_.web["dossier"] = stream;
    return vvp::LoadDossier("dossier", {}, {}, {policy_, KnownSchemas(), acme_.Fetcher()});
  }
};

void ExpectLike(const json::Value& node, const json::Value& expected) {
  EXPECT_EQ(node["name"], expected["name"]);
  EXPECT_EQ(node["status"], expected["status"]) << expected["name"].string();
  for (const json::Value& words : expected["reasons_contain"].array()) {
    EXPECT_THAT(json::Write(node["reasons"]), HasSubstr(words.string()));
  }
  for (size_t i = 0; i < expected["children"].array().size(); ++i) {
    const json::Value& child = node["children"].array().at(i);
    EXPECT_EQ(child["required"], expected["children"].array()[i]["required"]);
    ExpectLike(child["node"], expected["children"].array()[i]["node"]);
  }
}

TEST_F(PublicCallTest, RealPassportsVerify) {
  const json::Value index = Json(Vector("index.json"));
  EXPECT_EQ(index["passports"].array().size(), 3U);
  for (const json::Value& each : index["passports"].array()) {
    const std::string token =
        Json(Vector(each["file"].string()))["jwts"][each["key"].string()]["jwt"].string();
    const vvp::Call call = Replay(each, RequestOf({.passport = token}));
    const json::Value& expected = each["expected"];
    EXPECT_EQ(Verify(call), expected["overall_status"].string() + " " + expected["error"].string());
    EXPECT_EQ(StatusOf("passport_verified"), expected["passport_verified"].string());
    const auto passport = vvp::ReadPassport(token, call.party, policy_);
    acme_.web[passport->dossier_url] = Vector("real/trial-dossier.cesr");
    Verify(call);
    EXPECT_EQ(StatusOf("structure_valid"), "INVALID");
  }
}

TEST_F(PublicCallTest, AForbiddenAlgorithmGivesTheReferencesTree) {
  const json::Value vector = Json(Vector("reference/v02_forbidden_algorithm.json"));
  EXPECT_EQ(Verify({.identity = vector["input"]["vvp_identity_header"].string(),
                    .passport = vector["input"]["passport_jwt"].string(),
                    .now = absl::FromUnixSeconds(1'700'000'000)}),
            "INVALID PASSPORT_FORBIDDEN_ALG");
  ExpectLike(reply_["claims"].array().at(0), vector["expected"]["root_claim"]);
}

TEST_F(PublicCallTest, RealChainsReachTheirRoots) {
  const std::string entity = Vector("real/production-le-vlei.cesr");
  const std::string gleif = Vector("real/gleif-root-and-external.cesr");
  const std::vector<std::string> usual = vvp::Policy().trusted_roots;
  const vvp::Dossier alone = Load(entity, usual);
  EXPECT_EQ(alone.proofs.status, vvp::kIndeterminate);
  EXPECT_EQ(alone.chain.status, vvp::kIndeterminate);
  EXPECT_TRUE(Load(gleif + entity, usual).IsSound());
  policy_.witnesses = {"https://gleif.example"};
  acme_.web["https://gleif.example/oobi/" + usual[0]] = gleif;
  EXPECT_TRUE(Load(entity, usual).IsSound());
  for (const auto& [file, root] :
       {std::pair("anchored", "EAvhlqJsnJUeVlwZ2QRIZ4p-FguOJ09grU-7D58Y5aZg"),
        std::pair("signed", "EHOuGiHMxJShXHgSb6k_9pqxmRb8H-LT0R2hQouHp8pW")}) {
    const std::string stream = Vector(fmt::format("test-network/ecr-chain-{}.cesr", file));
    EXPECT_TRUE(Load(stream, {root}).IsSound()) << file;
    EXPECT_EQ(Load(stream, usual).chain.status, vvp::kInvalid);
  }
}

TEST_F(PublicCallTest, TheTrialDossierAuthorisesItsSignerButForItsRootsAndDates) {
  for (const char* file : {"real/trial-dossier.cesr", "real/trial-dossier.wrapped.json"}) {
    const vvp::Dossier untrusted = Load(Vector(file), vvp::Policy().trusted_roots);
    EXPECT_EQ(untrusted.root->said, "EHlVXUJ-dYKqtPdvztdCFJEbkyr6zX2dX12hwdE9x8ey");
    EXPECT_EQ(untrusted.proofs.status, vvp::kValid);
    EXPECT_EQ(untrusted.chain.status, vvp::kInvalid);
    const vvp::Dossier dossier =
        Load(Vector(file), {"EBgBYTTV40qQQcKPgIIhnyMaSb57rkztOuLcch7nfBmt",
                            "ELW1FqnJZgOBR43UqAXCCFF6Zyz_EXaunivemMEkhRLy",
                            "EGT3tiCVxddcaFRFMSwXQmIIh3k9_Bm05D-W3QWvDTXN"});
    const vvp::Call call{.now = absl::FromUnixSeconds(1'769'183'302)};
    const vvp::Passport passport{.oobi = {.aid = "EGay5ufBqAanbhFa_qe-KMFUPJHn8J0MFba96yyWRrLF"},
                                 .origin = "+447884666200"};
    for (const bool ignores : {false, true}) {
      policy_.ignores_validity_windows = policy_.ignores_places = ignores;
      const vvp::Case given{call, passport, dossier, policy_};
      EXPECT_EQ(CheckParty(given).status, ignores ? vvp::kValid : vvp::kInvalid);
      EXPECT_EQ(CheckNumber(given).status, ignores ? vvp::kValid : vvp::kInvalid);
      EXPECT_EQ(CheckBusiness(given).has_value(), !ignores);
    }
  }
}

}  // namespace
}  // namespace vtr::test
