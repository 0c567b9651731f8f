// `vtr demo` and `vtr up`.

#include "sandbox/node.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class CommandTest : public testing::Test {
 protected:
  CommandTest() { std::filesystem::create_directory(folder_.Path("tmp")); }

  Program Run(const char* command, const Environment& settings) {
    const Environment usual = {{"PORT", api_.port().number()},
                               {"GRPC_PORT", "0"},
                               {"FETCH_TIMEOUT", "10m"},
                               {"TMPDIR", folder_.Path("tmp")},
                               {"DATA_DIR", folder_.Path("data")}};
    return {{VTR_PROGRAM, command}, With(usual, settings), transcript_};
  }

  // Sends SIGTERM. The four services and PostgreSQL must end with it.
  static void ExpectACleanStop(Program& program) {
    const std::map<pid_t, std::string> descendants = program.Descendants();
    EXPECT_GT(descendants.size(), std::size(kServices));
    EXPECT_EQ(program.Stop(), 0);
    for (const auto& [id, command] : descendants) {
      EXPECT_TRUE(Eventually([&] { return !supervisor::IsRunning(id); })) << command;
    }
  }

  Scratch folder_;
  Api api_;
  Transcript transcript_;
};

class DemoTest : public CommandTest {
 protected:
  // By DID. The demo prints a line that starts with the verdict, and then one with the DID.
  std::map<std::string, std::string> PrintedVerdicts() const {
    std::map<std::string, std::string> verdicts;
    const std::vector<std::string> lines = PrintedLines();
    for (size_t i = 1; i < lines.size(); ++i) {
      if (lines[i].starts_with("did:")) verdicts[lines[i]] = Split(lines[i - 1], ' ').front();
    }
    return verdicts;
  }

  std::vector<std::string> PrintedLines() const {
    const std::string text = transcript_.text();
    std::vector<std::string> lines;
    for (const std::string_view line : Split(text, '\n')) lines.emplace_back(Trim(line));
    return lines;
  }

  static std::string OutputOf(const std::string& command) {
    // curl reports its progress on standard error.
    const Transcript output;
    EXPECT_EQ(Program({"sh", "-c", command + " 2>/dev/null"}, {}, output).Wait(), 0) << command;
    return output.text();
  }
};

TEST_F(DemoTest, KeepsItsWordAndLeavesNothingBehind) {
  Program demo = Run("demo", {});
  ASSERT_TRUE(Eventually([&] {
    demo.CheckRunning();
    const std::string text = transcript_.text();
    return text.find("\n\n", text.find("curl ")) != text.npos;
  }));

  const Scratch other;
  const std::map<std::string, std::string> printed = PrintedVerdicts();
  EXPECT_EQ(printed.size(), Must(sandbox::Node::Start(other.Path("")))->cast().size());
  for (const auto& [did, verdict] : printed) EXPECT_EQ(api_.Verdict(did), verdict) << did;

  std::vector<json::Value> answers;
  for (const std::string& line : PrintedLines()) {
    if (line.starts_with("curl ")) answers.push_back(Json(OutputOf(line)));
  }
  EXPECT_THAT(Pluck(answers, "trustStatus"), testing::IsSupersetOf({"TRUSTED", "UNTRUSTED"}));

  const auto height = [&] { return api_.Health()["lastProcessedBlock"].integer(); };
  EXPECT_TRUE(Eventually([&, first = height()] { return height() > first; }));

  ExpectACleanStop(demo);
  EXPECT_TRUE(std::filesystem::is_empty(folder_.Path("tmp")));
  EXPECT_FALSE(std::filesystem::exists(folder_.Path("data")));
}

class UpTest : public CommandTest {
 protected:
  Program Up(const Environment& changes = {}) {
    return Run("up", With(network_->Settings(), changes));
  }

  // Commits a block, and waits until it is visible.
  void Advance(Program& up) {
    const ledger::Height height = network_->Commit(/*empty_blocks=*/1);
    const bool visible = Eventually([&] {
      up.CheckRunning();
      return api_.Health()["lastProcessedBlock"].integer() >= height;
    });
    if (!visible) throw std::runtime_error("the block did not become visible");
  }

  // The services that `up` runs, by their command.
  static std::map<std::string, pid_t> ServicesOf(const Program& up) {
    std::map<std::string, pid_t> services;
    for (const auto& [id, command] : up.Descendants()) {
      const std::vector<std::string_view> words = Split(command, ' ');
      if (words.size() > 1 && words[words.size() - 2].ends_with("/vtr")) {
        services.emplace(words.back(), id);
      }
    }
    return services;
  }

  void ExpectRefusal(const Environment& changes, std::string_view words) {
    const size_t earlier = transcript_.text().size();
    EXPECT_NE(Up(changes).Wait(), 0);
    EXPECT_THAT(transcript_.text().substr(earlier), HasSubstr(words));
  }

  std::unique_ptr<sandbox::Network> network_ =
      Must(sandbox::Network::Serve({.folder = folder_.Path("")}));
};

TEST_F(UpTest, RestartsKilledServicesAndKeepsItsDataOverARestart) {
  const sandbox::Actor& shop = network_->AddService("shop");
  Program up = Up();
  Advance(up);
  const std::map<std::string, pid_t> services = ServicesOf(up);
  ASSERT_THAT(services, ElementsAre(testing::Key("dereferencer"), testing::Key("evaluator"),
                                    testing::Key("gateway"), testing::Key("ingestor")));

  for (const auto& [name, id] : services) kill(id, SIGKILL);
  const sandbox::Actor& newcomer = network_->AddService("newcomer");
  Advance(up);
  const json::Value before = api_.Resolve(shop.did());
  EXPECT_EQ(before["trustStatus"], "TRUSTED");
  EXPECT_EQ(api_.Verdict(newcomer.did()), "TRUSTED");
  ExpectACleanStop(up);

  network_->web().ResetHits();
  Program again = Up();
  Advance(again);
  EXPECT_EQ(api_.Resolve(shop.did()), before);
  EXPECT_THAT(network_->web().AllHits(), IsEmpty());
  ExpectACleanStop(again);
}

TEST_F(UpTest, UsesAConfiguredDatabaseInsteadOfItsOwn) {
  ScratchDatabase database;
  Program up = Up({{"DATABASE_URL", database.url()}});
  Advance(up);
  EXPECT_FALSE(database.Rows<store::VerdictRow>().empty());
  EXPECT_FALSE(std::filesystem::exists(folder_.Path("data")));
  EXPECT_EQ(up.Stop(), 0);
}

TEST_F(UpTest, EndsOnABadSettingAndNamesIt) {
  ExpectRefusal({{"CACHE_TTL", "soon"}}, "CACHE_TTL");
  ExpectRefusal({{"ECS_ECOSYSTEM_DIDS", ""}}, "ECS_ECOSYSTEM_DIDS");
  ExpectRefusal({{"FETCH_CONNECT_TO", "nowhere"}}, "FETCH_CONNECT_TO");
  EXPECT_FALSE(std::filesystem::exists(folder_.Path("data")));
}

TEST_F(UpTest, EndsOnAPortInUseAndNamesIt) {
  const ScratchDatabase database;
  ReservedPort taken;
  taken.Occupy();
  for (const char* setting : {"PORT", "BUS_PORT"}) {
    const Environment changes = {{"DATABASE_URL", database.url()}, {setting, taken.number()}};
    ExpectRefusal(changes, setting);
    EXPECT_THAT(transcript_.text(), HasSubstr(taken.number()));
  }
}

}  // namespace
}  // namespace vtr::test
