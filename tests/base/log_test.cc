#include "lib/base/log.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <climits>
#include <cstdlib>
#include <functional>
#include <random>
#include <thread>

#include "lib/base/text.h"
#include "lib/base/time.h"
#include "tests/support/results.h"

namespace vtr::log {
namespace {

using test::Json;
using testing::EndsWith;
using testing::HasSubstr;

class LogTest : public testing::Test {
 protected:
  ~LogTest() override { Configure("vtr", Level::kInfo); }

  static std::string Logged(const std::function<void()>& body) {
    testing::internal::CaptureStderr();
    body();
    return testing::internal::GetCapturedStderr();
  }

  static std::string LineFor(std::string_view message) {
    return Logged([&] { Warn("{}", message); });
  }

  static std::string LineOnATerminal(Format format) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    if (terminal < 0 || unlockpt(terminal) != 0) throw std::runtime_error("no terminal is free");
    const int screen = open(ptsname(terminal), O_RDWR | O_NOCTTY);
    const int original = dup(STDERR_FILENO);
    dup2(screen, STDERR_FILENO);
    Configure("gateway", Level::kInfo, format);
    Info("hello");
    dup2(original, STDERR_FILENO);

    std::string line;
    for (char c = 0; read(terminal, &c, 1) == 1 && c != '\r';) line += c;
    for (const int descriptor : {terminal, screen, original}) close(descriptor);
    return line;
  }
};

TEST_F(LogTest, IsJsonAwayFromATerminal) {
  const absl::Time before = Now() - absl::Milliseconds(1);
  const json::Value line = Json(Logged([] {
    Configure("evaluator", Level::kInfo);
    Warn("{} of \"{}\"", 3, "100%v");
  }));
  EXPECT_EQ(line["level"], "warning");
  EXPECT_EQ(line["service"], "evaluator");
  EXPECT_EQ(line["message"], "3 of \"100%v\"");
  EXPECT_GE(ParseTime(line["time"].string()), before);
}

TEST_F(LogTest, IsTextOnATerminalUnlessToldOtherwise) {
  EXPECT_THAT(LineOnATerminal(Format::kAuto), EndsWith("gateway      hello"));
  EXPECT_EQ(Json(LineOnATerminal(Format::kJson))["message"], "hello");
}

TEST_F(LogTest, AStrangerCannotForgeALineOfText) {
  Configure("vtr", Level::kInfo, Format::kText);
  EXPECT_THAT(LineFor("a\nforged \x1b[2J"), EndsWith(" a\\x0aforged \\x1b[2J\n"));
}

TEST_F(LogTest, AnyBytesMakeOneLineOfJson) {
  Configure("vtr", Level::kInfo, Format::kJson);
  const std::string forgery = "\\\",\"level\":\"error\"}\r\n{é";
  EXPECT_EQ(Json(LineFor(forgery))["message"], forgery);

  std::mt19937 random(1);
  for (int i = 0; i < 200; ++i) {
    std::string bytes(random() % 64, 0);
    for (char& byte : bytes) byte = static_cast<char>(random());
    const std::string line = LineFor(bytes);
    EXPECT_EQ(line.find('\n'), line.size() - 1);
    EXPECT_EQ(Json(line)["message"], CleanUtf8(bytes));
  }
}

TEST_F(LogTest, ALongLineIsCutBetweenCharactersToFitAPipe) {
  Configure("dereferencer", Level::kInfo, Format::kJson);
  for (const std::string_view piece : {"a", "\"", "\n", "é", "a😀"}) {
    std::string message;
    while (message.size() < 20'000) message += piece;
    const std::string line = LineFor(message);
    EXPECT_LE(line.size(), PIPE_BUF);
    EXPECT_THAT(Json(line)["message"].string(), EndsWith("..."));
  }
}

TEST_F(LogTest, MasksSecretsEvenWhereTheyOverlapOrNeedEscaping) {
  for (const Format format : {Format::kText, Format::kJson}) {
    Configure("vtr", Level::kInfo, format, {"", "abcd", "cdef", "q\"\n"});
    EXPECT_THAT(LineFor("1 abcd 2 abcdef 3 q\"\n 4 abc"), HasSubstr("1 *** 2 *** 3 *** 4 abc"));
  }
  EXPECT_EQ(WithoutSecrets("password=abcd"), "password=***");
}

TEST_F(LogTest, DropsLinesBelowTheLevelButNotLastWords) {
  Configure("vtr", Level::kWarn, Format::kJson);
  EXPECT_EQ(Logged([] { Info("chatter"); }), "");
  EXPECT_NE(Logged([] { Warn("trouble"); }), "");

  Configure("vtr", Level::kOff, Format::kJson);
  EXPECT_EQ(Logged([] { Error("trouble"); }), "");
  EXPECT_EQ(Json(Logged([] { LastWords("no port"); }))["message"], "no port");
}

TEST_F(LogTest, AnUncaughtExceptionIsALineLikeAnyOther) {
  const auto crash = [] {
    Configure("vtr", Level::kInfo, Format::kJson, {"hunter2"});
    std::thread([] { throw std::runtime_error("bad hunter2"); }).join();
  };
  EXPECT_DEATH(crash(), HasSubstr(R"("message":"crashed: bad ***"})"));
}

}  // namespace
}  // namespace vtr::log
