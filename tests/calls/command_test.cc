// `vtr verify-call`, and `vtr verify` of a CESR stream.

#include "tests/harness/program.h"
#include "tests/support/shared.h"
#include "tests/vvp/call_test.h"

namespace vtr::test {
namespace {

class CallCommandTest : public testing::Test {
 protected:
  int Run(std::vector<std::string> words, const Environment& environment = {}) {
    words.insert(words.begin(), VTR_PROGRAM);
    const Transcript transcript;
    const int code = Program(std::move(words), environment, transcript).Wait();
    output_ = transcript.text();
    return code;
  }

  std::string Saved(const std::string& name, std::string_view text) const {
    Must(WriteFile(folder_.Path(name), text));
    return folder_.Path(name);
  }

  bool Says(std::string_view words) const { return output_.find(words) != std::string::npos; }

  const Scratch folder_;
  std::string output_;
};

TEST_F(CallCommandTest, EveryGeneratedCallGivesItsExpectedResult) {
  SKIP_WITHOUT_SHARED();
  const json::Value file = SharedJson("vvp/vectors/generated/calls.json");
  const json::Array& calls = (file.is_array() ? file : file["cases"]).array();
  EXPECT_EQ(calls.size(), 15U);
  for (const json::Value& each : calls) {
    std::vector<std::string> words = {
        "verify-call", "--json",
        "--identity",  each["vvp_identity"].string(),
        "--request",   Saved("call.json", json::Write(each["request"])),
        "--at",        json::Write(each["reference_time"])};
    for (const json::Value& root : each["trusted_roots"].array()) {
      words.insert(words.end(), {"--root", root.string()});
    }
    for (const auto& [url, name] : each["urls"].object()) {
      words.insert(words.end(), {"--map", url + "=" + SharedPath("vvp/vectors/" + name.string())});
    }
    const json::Value& expected = each["expected"];
    EXPECT_EQ(Run(words), expected["error"].is_null() ? 0 : 1) << output_;
    EXPECT_EQ(Summary(Json(output_)),
              Trim(expected["overall_status"].string() + " " + expected["error"].string()));
  }
}

TEST_F(CallCommandTest, EveryStreamIsAcceptedOrRejected) {
  SKIP_WITHOUT_SHARED();
  const json::Value index = SharedJson("vvp/vectors/index.json");
  for (const json::Value& stream : index["streams"].array()) {
    const std::string path = SharedPath("vvp/vectors/" + stream["file"].string());
    const std::string& expected = stream["expected"].string();
    const int code = expected.starts_with("reject") ? 1 : expected.starts_with("alone") ? 3 : 0;
    EXPECT_EQ(Run({"verify", path}), code) << path << output_;
    EXPECT_EQ(Says("KERI_STATE_INVALID"), code == 1);
    if (code != 3) continue;
    const std::string gleif = SharedPath("vvp/vectors/real/gleif-root-and-external.cesr");
    EXPECT_EQ(Run({"verify", path, "--map", "gleif=" + gleif}), 0) << output_;
  }
}

TEST_F(CallCommandTest, ReplaysACallFromFilesHoweverTheyWereSaved) {
  Enterprise acme;
  const vvp::Call call = acme.Call();
  std::string wide = "\xFF\xFE";
  for (const char c : acme.web[acme.dossier_url] + "\r\n") wide += {c, '\0'};
  std::vector<std::string> words = {
      "verify-call",
      "--identity",
      "VVP-Identity: " + call.identity,
      "--request",
      Saved("call.json", "\xEF\xBB\xBF" + json::WritePretty(RequestOf(call))),
      "--at",
      vtr::FormatTime(call.now),
      "--map",
      acme.OobiOf(acme.signer) + "=" + Saved("signer", acme.signer.log()),
      acme.dossier_url + "=" + Saved("dossier", wide)};
  EXPECT_EQ(Run(words), 1);
  EXPECT_TRUE(Says("does not lead to a trusted root")) << output_;
  EXPECT_EQ(Run(words, {{"VVP_TRUSTED_ROOT_AIDS", acme.root.aid()}}), 0) << output_;
  EXPECT_EQ(Run(words, {{"VVP_TRUSTED_ROOT_AIDS", "GLEIF"}}), 2);
  EXPECT_EQ(Run({"verify", folder_.Path("dossier")}), 0) << output_;
  words.pop_back();
  EXPECT_EQ(Run(words), 3);
  EXPECT_TRUE(Says("no --map gives " + acme.dossier_url)) << output_;
  words.insert(words.end(), {"--root", "nobody"});
  EXPECT_EQ(Run(words), 2);

  acme.root.Revoke(acme.brand);
  EXPECT_EQ(Run({"verify", Saved("revoked", acme.root.log() + acme.brand.stream)}), 1);
  EXPECT_TRUE(Says("CREDENTIAL_REVOKED")) << output_;
}

}  // namespace
}  // namespace vtr::test
