// What docs/operations.md tells an operator to run.

#include "tests/deploy/commands.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

TEST(InstallTest, TheInstalledProgramRunsTheDemoAsAnOrdinaryUser) {
  const Scratch folder;
  fs::permissions(folder.Path(""), fs::perms::all);
  const std::string program = folder.Path("prefix/bin/vtr");
  // The rules write a list of their files to the build's folder, where it would replace a real one.
  const std::string build = fs::path(VTR_PROGRAM).parent_path();
  Must(WriteFile(folder.Path("cmake_install.cmake"),
                 ReplaceAll(Must(ReadFile(build + "/cmake_install.cmake")),
                            build + "/${CMAKE_INSTALL_MANIFEST}", folder.Path("installed"))));
  OutputOf({"cmake", "--install", folder.Path(""), "--prefix", folder.Path("prefix")});
  EXPECT_THAT(folder.Read("prefix/lib/systemd/system/vtr.service"),
              HasSubstr(fmt::format("\nExecStart=\"{}\" up\n", program)));
  for (const char* file :
       {"doc/vtr/docs/operations.md", "doc/vtr/examples/vtr.env", "vtr/monitoring/alerts.yml"}) {
    EXPECT_TRUE(fs::exists(folder.Path("prefix/share/") + file)) << file;
  }

  std::vector<std::string> argv = {"env", "--chdir=/", program, "demo"};
  if (geteuid() == 0) {
    argv.insert(argv.begin(), {"setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"});
  }
  Api api;
  const Transcript output;
  // The demo must take no notice of an operator's real database and proxy.
  Program demo(argv,
               {{"PORT", api.port().number()},
                {"GRPC_PORT", "0"},
                {"FETCH_TIMEOUT", "10m"},
                {"TMPDIR", folder.Path("")},
                {"DATABASE_URL_FILE", folder.Path("absent")},
                {"OUTBOUND_PROXY", ReservedPort().url()}},
               output);
  ASSERT_TRUE(Eventually([&] {
    demo.CheckRunning();
    return api.IsReady();
  }));
  const Reply found = api.Post(
      "/graphql",
      json::Object{
          {"query", R"({ services(filter: {text: "hotel"}) { edges { node { did } } } })"}});
  const json::Value& first = found.body["data"]["services"]["edges"].array().at(0);
  EXPECT_EQ(api.Verdict(first["node"]["did"].string()), "TRUSTED");
  EXPECT_EQ(demo.Stop(), 0);
}

TEST(InstallTest, EveryLineOfTheExampleEnvironmentIsASetting) {
  const std::string text = Must(ReadFile(VTR_SOURCE_DIR "/deploy/systemd/vtr.env"));
  Environment environment;
  for (const std::string_view line : Split(text, '\n')) {
    const size_t equals = line.find('=');
    if (equals != line.npos)
      environment.emplace(line.substr(1, equals - 1), line.substr(equals + 1));
  }
  EXPECT_TRUE(IsOk(config::RequireNetwork(Must(LoadStrictly(environment)))));
}

using OperationsTest = SystemTest;

TEST_F(OperationsTest, ARestoredBackupKeepsItsHistoryAndCatchesUp) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const Query then = {{"at", std::to_string(network_.ledger().height())}};
  const json::Value before = resolver_.Resolve(shop.did(), then);
  const Scratch folder;
  OutputOf({"pg_dump", "--format=custom", "--schema=vtr", "--file=" + folder.Path("vtr.dump"),
            resolver_.database().url()});
  const Actor& newcomer = network_.AddService("newcomer");
  resolver_.Advance();

  const ScratchDatabase restored;
  OutputOf({"pg_restore", "--no-owner", "--single-transaction", "--dbname=" + restored.url(),
            folder.Path("vtr.dump")});
  web_.ResetHits();
  resolver_.Restart({{"DATABASE_URL", restored.url()}});
  EXPECT_EQ(resolver_.Resolve(shop.did(), then), before);
  EXPECT_EQ(VerdictOf(newcomer), "TRUSTED");
  EXPECT_EQ(web_.hits(shop.document_url()), 0);
  for (const Service service : kServices) resolver_.Stop(service);
}

TEST_F(OperationsTest, TheProbeTellsAliveFromReady) {
  const Environment settings = {{"PORT", resolver_.port().number()}};
  EXPECT_EQ(RunToEnd({VTR_PROGRAM, "health"}, settings).code, 1);

  resolver_.Launch(Service::kGateway);
  resolver_.Await("life", [&] { return RunToEnd({VTR_PROGRAM, "health"}, settings).code == 0; });
  const Outcome early = RunToEnd({VTR_PROGRAM, "health", "--ready"}, settings);
  EXPECT_EQ(early.code, 1);
  EXPECT_THAT(early.output, HasSubstr("answered 503"));

  resolver_.Stop(Service::kGateway);
  resolver_.Start();
  EXPECT_EQ(
      Json(OutputOf({VTR_PROGRAM, "health", "--ready", resolver_.port().url() + "/"}))["status"],
      "ok");
  EXPECT_THAT(RunToEnd({VTR_PROGRAM, "health", "evaluator"}).output, HasSubstr("METRICS_PORT"));
  EXPECT_THAT(RunToEnd({VTR_PROGRAM, "health", "judge"}).output, HasSubstr("neither a service"));
}

TEST_F(OperationsTest, UpGivesItsServicesConsecutiveMetricsPorts) {
  // Fixed ports need an address that nothing else uses.
  const std::string host = fmt::format("127.{}.{}.250", 1 + getpid() / 256 % 254, getpid() % 256);
  const Environment settings = With(
      network_.Settings(),
      {{"DATABASE_URL", resolver_.database().url()}, {"HOST", host}, {"METRICS_PORT", "9464"}});
  const Transcript output;
  Program up({VTR_PROGRAM, "up"}, settings, output);
  for (const int port : {9464, 9465, 9466}) {
    EXPECT_TRUE(Eventually([&] {
      up.CheckRunning();
      const std::string url = fmt::format("http://{}:{}", host, port);
      return RunToEnd({VTR_PROGRAM, "health", "--ready", url}).code == 0;
    })) << port;
  }
  EXPECT_EQ(up.Stop(), 0);
  EXPECT_THAT(RunToEnd({VTR_PROGRAM, "up"}, With(settings, {{"METRICS_PORT", "65534"}})).output,
              HasSubstr("too high"));
}

TEST(StartTest, AFailureIsALogLineAtAnyLevel) {
  const Outcome outcome = RunToEnd({VTR_PROGRAM, "evaluator"}, {{"LOG_LEVEL", "off"}});
  EXPECT_EQ(outcome.code, 2);
  const json::Value line = Json(outcome.output);
  EXPECT_EQ(line["level"], "error");
  EXPECT_EQ(line["service"], "evaluator");
  EXPECT_THAT(line["message"].string(), HasSubstr("DATABASE_URL"));

  const Environment bad = {{"LOG_FORMAT", "text"}, {"CACHE_TTL", "soon"}};
  EXPECT_THAT(RunToEnd({VTR_PROGRAM, "evaluator"}, bad).output,
              testing::AllOf(HasSubstr("CACHE_TTL"), testing::Not(testing::StartsWith("{"))));
}

TEST(StartTest, TheSandboxRefusesAGenesisThatItCannotContinue) {
  const Scratch folder;
  fs::create_directory(folder.Path("sandbox"));
  for (const auto& [text, why] :
       {std::pair("{", "damaged"), std::pair(R"({"time": "2020-01-01T00:00:00Z"})", "too old")}) {
    Must(WriteFile(folder.Path("sandbox/genesis.json"), text));
    EXPECT_THAT(RunToEnd({VTR_PROGRAM, "sandbox", "--web-port=0", "--indexer-port=0"},
                         {{"DATA_DIR", folder.Path("")}})
                    .output,
                HasSubstr(why));
  }
}

TEST(StartTest, AFailureShowsNoSecret) {
  const std::string secret = "correct-horse-battery";
  const Outcome outcome = RunToEnd(
      {VTR_PROGRAM, "sandbox"}, {{"REFRESH_TOKEN", secret}, {"DATA_DIR", "/dev/null/" + secret}});
  EXPECT_THAT(outcome.output, HasSubstr("cannot make /dev/null/***"));
}

}  // namespace
}  // namespace vtr::test
