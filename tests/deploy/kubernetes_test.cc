// deploy/kubernetes, built by the real Kustomize and checked with no cluster.

#include <gmock/gmock.h>

#include "tests/deploy/commands.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

// Where scripts/install-dependencies leaves it.
constexpr const char* kKustomize = VTR_SOURCE_DIR "/.cache/tools/bin/kustomize";

class KubernetesTest : public testing::Test {
 protected:
  KubernetesTest() {
    std::filesystem::copy(VTR_SOURCE_DIR "/deploy/kubernetes", folder_.Path("copy"),
                          std::filesystem::copy_options::recursive);
    std::filesystem::create_directory(folder_.Path("secrets"));
    Must(WriteFile(folder_.Path("secrets/database-url"), "postgresql://primary.example/vtr\n"));
    Must(WriteFile(folder_.Path("secrets/replica-url"), "postgresql://replica.example/vtr\n"));
    Must(WriteFile(folder_.Path("secrets/refresh-token"), "a-token-that-is-long-enough\n"));
  }

  void SetUp() override {
    if (std::filesystem::exists(kKustomize)) return;
    GTEST_SKIP() << "SKIPPED: no Kustomize; install it or micromamba, and run scripts/test again";
  }

  json::Value Check(const std::string& overlay) const {
    return Json(OutputOf({"node", VTR_SOURCE_DIR "/tests/deploy/kubernetes.mjs", kKustomize,
                          folder_.Path("copy/overlays/" + overlay)}));
  }

  Result<config::Settings> SettingsOf(const json::Value& container) const {
    Environment environment;
    for (const auto& [name, value] : container["environment"].object()) {
      environment[name] = ReplaceAll(value.string(), "/etc/vtr/", folder_.Path(""));
    }
    return LoadStrictly(environment);
  }

  void Break(const std::string& file, std::string_view right, std::string_view wrong) const {
    const std::string name = "copy/base/" + file;
    Must(WriteFile(folder_.Path(name), ReplaceAll(folder_.Read(name), right, wrong)));
  }

  Scratch folder_;
};

TEST_F(KubernetesTest, EveryOverlayIsValidAndGivesEachServiceItsSettings) {
  for (const auto& entry : std::filesystem::directory_iterator(folder_.Path("copy/overlays"))) {
    SCOPED_TRACE(entry.path().filename());
    const json::Value report = Check(entry.path().filename());
    EXPECT_EQ(report["problems"], Json("[]"));

    std::vector<std::string> commands;
    for (const json::Value& container : report["containers"].array()) {
      if (container["args"] == Json(R"(["call-verifier"])")) continue;
      commands.push_back(container["args"].array().at(0).string());
      const config::Settings settings = Must(SettingsOf(container));
      EXPECT_TRUE(IsOk(config::RequireDatabase(settings)));
      EXPECT_TRUE(IsOk(config::RequireNetwork(settings)));
      EXPECT_THAT(settings.notices, testing::IsEmpty());
      EXPECT_EQ(settings.retry_interval, absl::Seconds(300));
      EXPECT_EQ(settings.bus_advertise_host == "192.0.2.1", commands.back() == "ingestor");
    }
    EXPECT_THAT(commands, ElementsAre("dereferencer", "evaluator", "gateway", "ingestor"));
  }
}

TEST_F(KubernetesTest, TheComponentsChangeOnlyTheGateways) {
  const json::Value report = Check("example-replica");
  ASSERT_EQ(report["containers"].array().size(), 4U);
  for (const json::Value& container : report["containers"].array()) {
    const bool is_gateway = container["args"] == Json(R"(["gateway"])");
    const config::Settings settings = Must(SettingsOf(container));
    EXPECT_THAT(settings.database_url, HasSubstr(is_gateway ? "replica" : "primary"));
    EXPECT_EQ(settings.refresh_token.empty(), !is_gateway);
  }
}

TEST_F(KubernetesTest, TheCallVerifierGetsItsOwnSettingsAndNoDatabase) {
  const json::Value container = Check("example-calls")["containers"].array().at(0);
  ASSERT_EQ(container["args"], Json(R"(["call-verifier"])"));
  const config::Settings settings = Must(SettingsOf(container));
  EXPECT_THAT(settings.calls.witnesses, ElementsAre("https://witness.example"));
  EXPECT_EQ(settings.database_url, "");
}

TEST_F(KubernetesTest, BrokenManifestsFail) {
  Break("every-pod.yaml", "readOnlyRootFilesystem", "readonlyRootFilesystem");
  Break("ingestor.yaml", "replicas: 2", "replicas: two");
  Break("evaluator.yaml", "Deployment, name: vtr-evaluator", "Deployment, name: vtr-judge");
  Break("gateway.yaml", "targetPort: grpc", "targetPort: rpc");
  Break("network-policies.yaml", "5555", "5556");
  Break("kustomization.yaml", "METRICS_PORT=9464", "METRICS_PORT=9465");
  Break("kustomization.yaml", "RETRY_INTERVAL", "RETRY_PERIOD");

  const json::Value report = Check("example");
  for (const char* problem :
       {"readonlyRootFilesystem is not a known field", "replicas must be integer",
        "there is no Deployment vtr-judge", "has no open port rpc", "may not reach the bus",
        "its port http is not METRICS_PORT"}) {
    EXPECT_THAT(json::Write(report["problems"]), HasSubstr(problem));
  }
  EXPECT_TRUE(
      Fails(SettingsOf(report["containers"].array().at(0)), Code::kInvalid, "RETRY_PERIOD"));
}

}  // namespace
}  // namespace vtr::test
