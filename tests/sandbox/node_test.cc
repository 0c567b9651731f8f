#include "sandbox/node.h"

#include <gmock/gmock.h>

#include "lib/base/file.h"
#include "lib/indexer/follower.h"
#include "sandbox/control.h"
#include "tests/sandbox/loopback.h"

namespace vtr::sandbox {
namespace {

using test::Fails;
using test::Json;
using test::Must;

class NodeTest : public testing::Test {
 protected:
  Status Restart(NodeOptions options = {.scenario = "empty", .block_time = absl::ZeroDuration()}) {
    node_.reset();
    options.web_port = web_port_;
    ASSIGN_OR_RETURN(node_, Node::Start(folder_.path(), options));
    return {};
  }

  http::Response Post(std::string body, http::Fields headers = {}, std::string peer = "127.0.0.1") {
    return Control(*node_, {.method = "POST",
                            .path = "/sandbox/v1/steps",
                            .headers = std::move(headers),
                            .body = std::move(body),
                            .peer = std::move(peer)});
  }
  json::Value Perform(std::string steps) {
    const http::Response reply = Post(std::move(steps));
    EXPECT_EQ(reply.status, 200) << reply.body;
    return Json(reply.body);
  }

  json::Value Described(const char* member) { return json::Value(node_->Describe())[member]; }
  std::string Fetch(const std::string& url) {
    return Must(LoopbackClient(node_->Settings().at("EXTRA_CA_FILE"))->Get({.url = url})).body;
  }
  std::string JournalPath() const { return folder_.path() + "/journal.jsonl"; }

  ScratchFolder folder_;
  uint16_t web_port_ = 0;
  std::unique_ptr<Node> node_;
};

TEST_F(NodeTest, ARestartKeepsEveryBlockAndPage) {
  Must(Restart());
  Perform(R"([{"ecs": "ecs"}, {"service": {"name": "shop", "method": "webvh"}}])");
  Perform(R"({"advance": "30d"})");
  const std::string url = Perform(R"({"issue": {"schema": "ecs/persona", "by": "ecs-registrar",
      "to": "shop", "revocable": true}})")["results"]
                              .array()
                              .at(0)["presentation"]
                              .string();
  // The second message is refused, and the first stays.
  EXPECT_EQ(
      Post(R"({"permit": {"to": "shop", "schema": "ecs/persona", "issuance_fees": -1}})").status,
      400);
  Perform(R"({"block": 5})");

  const auto observe = [&] {
    std::vector<std::string> seen = {Fetch(url), json::Write(Described("balances"))};
    for (const char* path : {"/vpr/perm/v1/list", "/vpr/tr/v1/list", "/vpr/dd/v1/list",
                             "/verana/indexer/v1/changes/5"}) {
      seen.push_back(Fetch(node_->indexer_url() + path));
    }
    seen.push_back(json::Write(Described("height")));
    return seen;
  };
  const std::vector<std::string> before = observe();
  EXPECT_THAT(before[2], testing::HasSubstr("PENDING"));
  web_port_ = std::stoi(url.substr(url.rfind(':') + 1));
  Must(Restart({.block_time = absl::ZeroDuration()}));
  EXPECT_EQ(observe(), before);
  EXPECT_GT(ParseTime(Described("time").string()), Now() + absl::Hours(24 * 29));
}

TEST_F(NodeTest, ARefusedMessageMakesNoBlockAndNamesItsRule) {
  Must(Restart());
  const json::Value height = Perform(R"({"host": "shop"})")["height"];
  const json::Value refused = Json(Post(R"({"TouchDID": {"signer": "shop", "did": "shop"}})").body);
  EXPECT_EQ(refused["rule"], "MOD-DD-MSG-4-2-1");
  EXPECT_EQ(refused["field"], "did");
  EXPECT_EQ(refused["height"], height);
  for (const char* body : {"", "[]", "7", "{}", R"([{"host": 7}])", R"({"host": ["a"]})"}) {
    EXPECT_EQ(Post(body).status, 400) << body;
  }
  EXPECT_EQ(Described("height"), height);
}

TEST_F(NodeTest, OnlyProgramsOnThisMachineMayScriptIt) {
  Must(Restart());
  EXPECT_EQ(Post(R"({"host": "a"})", {}, "192.0.2.1").status, 403);
  EXPECT_EQ(Post(R"({"host": "a"})", {{"Origin", "https://page.example"}}).status, 403);
  EXPECT_EQ(Described("hosts"), json::Object());
}

TEST_F(NodeTest, TheTimerMakesBlocksAndNoRestartTakesOneBack) {
  Must(Restart({.scenario = "empty", .block_time = absl::Milliseconds(1)}));
  while (Described("height").integer() < 50) absl::SleepFor(absl::Milliseconds(5));
  const json::Value step = Perform(R"([{"host": "a"}, {"AddDID": {"signer": "a", "did": "a"}}])");
  const auto height = Described("height").integer();
  Must(Restart({.block_time = absl::Hours(1)}));
  const json::Value slowed = Described("height");
  EXPECT_GE(slowed.integer(), height);
  Must(Restart());
  EXPECT_EQ(Described("height"), slowed);
  EXPECT_THAT(Fetch(fmt::format("{}/verana/indexer/v1/changes/{}", node_->indexer_url(),
                                *step["height"].integer())),
              testing::HasSubstr("AddDID"));
}

TEST_F(NodeTest, ASavedNetworkIsReplacedOnlyOnRequestAndByOneThatPlays) {
  Must(Restart());
  Perform(R"({"host": "shop"})");
  EXPECT_TRUE(Fails(Node::Start(folder_.path()), Code::kUnavailable, "another sandbox"));
  const std::string file = folder_.path() + "/story.yaml";
  Must(WriteFile(file, "steps: [{hots: a}]"));
  EXPECT_TRUE(Fails(Restart({.scenario = file}), Code::kInvalid, "add --reset"));
  EXPECT_TRUE(Fails(Restart({.scenario = file, .reset = true}), Code::kInvalid, "story.yaml:1:"));
  Must(Restart());
  EXPECT_TRUE(Described("hosts").Find("shop"));

  Must(WriteFile(file, "steps: [{host: other}]"));
  Must(Restart({.scenario = file, .reset = true}));
  EXPECT_FALSE(Described("hosts").Find("shop"));
}

TEST_F(NodeTest, ALineThatACrashCutShortIsDroppedAndOtherDamageIsNamed) {
  Must(Restart());
  Perform(R"({"host": "kept"})");
  const std::string whole = Must(ReadFile(JournalPath()));
  Must(WriteFile(JournalPath(), whole + R"({"wall": "20)"));
  Must(Restart());
  Perform(R"({"host": "later"})");
  Must(Restart());
  EXPECT_EQ(Described("hosts").object().size(), 2);

  Must(WriteFile(JournalPath(), whole + "?\n"));
  EXPECT_TRUE(Fails(Restart(), Code::kInvalid, "journal.jsonl:3: it is damaged"));
}

TEST_F(NodeTest, AFolderWithAGenesisAloneGoesOnAsTheDemo) {
  Must(Restart({}));
  const std::string genesis = Must(ReadFile(folder_.path() + "/genesis.json"));
  node_.reset();
  std::filesystem::remove(JournalPath());
  Must(Restart({}));
  EXPECT_EQ(Must(ReadFile(folder_.path() + "/genesis.json")), genesis);
  EXPECT_FALSE(node_->cast().empty());
}

}  // namespace
}  // namespace vtr::sandbox
