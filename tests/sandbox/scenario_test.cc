#include "sandbox/story/scenario.h"

#include <gmock/gmock.h>

#include "lib/base/file.h"
#include "lib/base/text.h"
#include "sandbox/story/director.h"
#include "sandbox/story/steps.h"
#include "tests/sandbox/loopback.h"

namespace vtr::sandbox {
namespace {

using test::Must;
using testing::HasSubstr;
using testing::StartsWith;

// Empty when it plays to the end.
std::string MistakeIn(std::string_view text) {
  const Result<Scenario> scenario = Scenario::Parse("story.yaml", text);
  if (!scenario.ok()) return scenario.error().message;
  const ScratchFolder folder;
  const auto network =
      Must(Network::Serve({.folder = folder.path(), .empty_since = absl::UnixEpoch()}));
  const Status played = Director(*network, network->now()).Play(*scenario);
  return played.ok() ? "" : played.error().message;
}

TEST(ScenarioTest, AMistakeInTheFileIsReportedWithItsLine) {
  const std::pair<const char*, const char*> cases[] = {
      {"", "1: steps is required"},
      {"start: -1d\nstep: []", "2: it has no field \"step\""},
      {"start: soon\nsteps: []", "1: start must be a time"},
      {"\nsteps: none", "2: steps must be a list"},
      {"steps:\n  - host: a\n\t- host: b", "3: this is not YAML"},
      {"steps:\n  - host: a\n  - host: \xFF", "3: this is not YAML"},
      {"steps:\n  - host: &a a\n  - host: *a", "3: aliases"},
      {"steps:\n  - host:\n      name: a\n      name: b", "4: \"name\" is given twice"},
      {"steps: []\n---\nsteps: []", "2: a second document"},
      {"steps:\n  - host:\n    name: a", "2: a step is one name"},
      {"steps:\n  - host: a\n  - hots: b", "3: hots: there is no such step"},
      {"steps:\n  - host:\n      name: a\n      colour: red",
       "4: host: it has no field \"colour\""},
      {"steps:\n  - host: a\n  - host: a", "3: host: \"a\" is taken"},
      {"steps:\n  - host: My Shop", "2: host: name must be"},
      {"steps:\n  - service: a", "2: service: it needs the essential schemas"},
      {"steps:\n  - ecs: e\n  - service:\n      name: a\n      registrar: b",
       "5: service: registrar must be"},
      {"steps:\n  - ecs: e\n  - revoke: e/service", "3: revoke: \"e/service\" has no status"},
      {"steps:\n  - advance: 3 weeks", "2: advance: by must be"},
      {"steps:\n  - anchor: abc", "2: anchor: only a v4 registry"},
      {"steps:\n  - AddDID:\n      did: did:web:a\n      signer: nobody",
       "4: AddDID: signer must be"}};
  for (const auto& [text, mistake] : cases) {
    EXPECT_THAT(MistakeIn(text), StartsWith(fmt::format("story.yaml:{}", mistake)));
  }
  EXPECT_THAT(MistakeIn("steps: " + std::string(10'000, '[')), HasSubstr("nested too deeply"));
}

TEST(ScenarioTest, ARefusedMessageIsReportedWithItsRuleAtItsField) {
  EXPECT_EQ(
      MistakeIn("steps:\n  - host: a\n  - AddDID:\n      signer: a\n      did: a\n      years: 40"),
      "story.yaml:6: AddDID: years must be a whole number from 1 to 31, not \"40\" "
      "[MOD-DD-MSG-1-2-1]");
}

TEST(ScenarioTest, AFileReadsTheSameHoweverItWasSaved) {
  const std::string clean = "steps:\n  - host: {name: a, about: \"NO\"}\n";
  const std::string crlf = "Steps:\r\n  - host: {name: a, about: NO}\r\n";
  std::string utf16 = "\xFF\xFE";
  for (const char c : crlf) utf16 += std::string{c, '\0'};
  for (const std::string& text : {crlf, "\xEF\xBB\xBF" + crlf, utf16}) {
    EXPECT_EQ(Must(Scenario::Parse("", text)).steps(), Must(Scenario::Parse("", clean)).steps());
  }
  EXPECT_EQ(MistakeIn("steps:\n  - HOST: {Name: a}\n  - add-did: {Signer: a, DID: a}"), "");
}

TEST(ScenarioTest, TheManualNamesEveryStepAndMessageAndItsExamplesPlay) {
  const std::string manual = Must(ReadFile(VTR_SOURCE_DIR "/docs/sandbox.md"));
  for (const StepKind& kind : StepKinds())
    EXPECT_THAT(manual, HasSubstr(fmt::format("`{}`", kind.name)));
  const std::string messages = Must(ReadFile(VTR_SOURCE_DIR "/docs/sandbox-messages.md"));
  for (const auto& kind : vpr::MessageKinds())
    EXPECT_THAT(messages, HasSubstr(fmt::format("`{}`", kind.name)));

  int examples = 0;
  for (size_t at = 0; (at = manual.find("```yaml\n", at)) != std::string::npos; ++examples) {
    at += std::string_view("```yaml\n").size();
    EXPECT_EQ(MistakeIn(manual.substr(at, manual.find("```", at) - at)), "");
  }
  EXPECT_GE(examples, 2);
}

}  // namespace
}  // namespace vtr::sandbox
