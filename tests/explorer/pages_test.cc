// The pages, in Chromium. Each scenario is a function of scenarios.mjs.

#include "lib/base/encoding.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

class PagesTest : public CastTest {
 protected:
  Program StartScript(std::string_view script, std::string_view scenario,
                      const json::Object& facts) {
    const char* screenshots = std::getenv("VTR_SCREENSHOTS");
    return {
        {"node", fmt::format("{}/tests/explorer/{}", VTR_SOURCE_DIR, script),
         resolver_.port().url(), std::string(scenario), json::Write(facts)},
        {{"HOME", home_.Path("")}, {"VTR_SCREENSHOTS", screenshots != nullptr ? screenshots : ""}},
        output_};
  }

  int Browse(std::string_view scenario, const json::Object& facts = {}) {
    return StartScript("scenarios.mjs", scenario, facts).Wait(absl::Minutes(5));
  }

  // Until the scenario says that it is ready for the next event.
  void AwaitCue(Program& browser, const std::string& cue) {
    while (output_.text().find("cue: " + cue) == std::string::npos) {
      browser.CheckRunning();
      absl::SleepFor(absl::Milliseconds(20));
    }
  }

  Scratch home_;
  Transcript output_;
};

TEST_F(PagesTest, WalksFromASearchToAServiceToItsEcosystem) {
  network_.AddService("gone").Deactivate();
  resolver_.Start();
  const json::Object facts = {{"trusted", network_.actor("little-wrens").did()},
                              {"forged", network_.actor("havn-login").did()}};
  for (const char* scenario : {"walk", "everyScreen", "viewers"})
    EXPECT_EQ(Browse(scenario, facts), 0) << scenario;
}

TEST_F(PagesTest, VerdictFlipsLiveAndGoesWithTheGateway) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start();
  Program browser = StartScript("scenarios.mjs", "flip", {{"did", shop.did()}});
  AwaitCue(browser, "withdraw");
  web_.Remove(shop.PresentationUrl("organization"));
  network_.Touch(shop);
  resolver_.Advance();
  AwaitCue(browser, "stop");
  resolver_.Stop(Service::kGateway);
  AwaitCue(browser, "start");
  resolver_.Launch(Service::kGateway);
  EXPECT_EQ(browser.Wait(), 0);
}

TEST_F(PagesTest, HostileClaimsArePlainText) {
  const std::string attack =
      R"(<img src=x onerror="window.pwned=1"><script>window.pwned=1</script>)";
  const std::string svg =
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2" onload="window.pwned=1">)"
      R"(<script>window.pwned=1</script><circle cx="1" cy="1" r="1"/></svg>)";
  const std::string description =
      "**Bold** [click](javascript:window.pwned=1) ![pixel](https://tracker.example/p.png) " +
      attack;
  Actor& mallory = network_.AddService(
      "mallory",
      {.service = {.claims = {{"name", "Mallory " + attack},
                              {"description", description},
                              {"logo", "data:image/svg+xml;base64," + Base64Encode(svg)}}},
       .operator_credential = {.claims = {{"name", attack}}}});
  network_.AddService("remote",
                      {.service = {.claims = {{"name", "Mallory's twin"},
                                              {"logo", "https://tracker.example/logo.png"}}}});
  const sandbox::Ecosystem guild =
      network_.AddEcosystem(mallory, {.aka = "javascript:window.pwned=1"});
  const sandbox::Schema badge = network_.AddSchema(guild, sandbox::SchemaOf(attack, attack));
  network_.Permit(badge, mallory);
  // A term that is defined as null makes no statement, so no signature covers it.
  const auto add_unsigned = [](json::Value& credential) {
    credential.mutable_object()
        .Find("@context")
        ->mutable_array()
        .emplace_back(json::Object{{"rank", nullptr}});
  };
  mallory.Present("badge", mallory.Issue(badge, mallory,
                                         {.claims = {{"rank", "Admiral"}}, .edit = add_unsigned}));
  web_.Put(guild.governance_url, "Other rules than the digest is of.");
  resolver_.Start();

  EXPECT_EQ(Browse("hostile", {{"attack", attack}, {"did", mallory.did()}}), 0);
}

TEST_F(PagesTest, RealRepliesFitTheOpenApiDescription) {
  network_.AddService("gone").Deactivate();
  const std::string session = network_.AddSession({&network_.ledger(), permissions_.at("lender")});
  Actor& registrar = network_.registrar();
  const json::Array credentials = {
      registrar.Presented("organization"),
      registrar.Issue(network_.ecs().persona, registrar,
                      {.claims = sandbox::PersonaClaims("with an unknown status"),
                       .status = network_.AddStatusList(registrar).NewSlot()})};
  resolver_.Start();
  EXPECT_EQ(StartScript("openapi.mjs", "", {{"session", session}, {"credentials", credentials}})
                .Wait(absl::Minutes(5)),
            0);
}

}  // namespace
}  // namespace vtr::test
