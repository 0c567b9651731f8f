// The commands that ask a gateway.

#include "tests/tools/tool_test.h"

namespace vtr::test {
namespace {

using AskingTest = ToolTest;

TEST_F(AskingTest, ResolveAndRefreshTellTheVerdictByTheirExitCode) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start({{"REFRESH_TOKEN", "a-long-enough-token"}});
  const std::string before = std::to_string(network_.ledger().height());
  resolver_.Advance();
  network_.AddService("other");
  resolver_.Advance();

  EXPECT_THAT(Vtr({"resolve", shop.did()}), Ends(0, "TRUSTED", "shop Ltd", "production"));
  EXPECT_EQ(Vtr({"resolve", shop.did(), "--json"}).json(), resolver_.Resolve(shop.did()));
  shop.WithdrawOrganization();
  EXPECT_THAT(Vtr({"refresh", shop.did()}), Ends(2, "Bearer"));
  EXPECT_THAT(Vtr({"refresh", shop.did()}, {{"REFRESH_TOKEN", "a-long-enough-token"}}),
              Ends(1, "UNTRUSTED", "what to do", "Get an Organization"));
  EXPECT_THAT(Vtr({"resolve", shop.did(), "--explain"}),
              Ends(1, "✓ The DID resolves", "✗ It presents one"));
  EXPECT_THAT(Vtr({"resolve", shop.did(), "--at", before}), Ends(0, "TRUSTED"));

  EXPECT_THAT(Vtr({"resolve", "did:web:nobody.example"}), Ends(5, "vtr refresh"));
  EXPECT_THAT(Vtr({"resolve", "shop.example"}), Ends(2, "must be a DID"));
  EXPECT_THAT(Vtr({"resolve", shop.did(), "--at", "yesterday"}), Ends(2, "yesterday"));
  EXPECT_EQ(Vtr({"resolve", "shop.example", "--json"}).json()["exitCode"].integer(), 2);
  EXPECT_THAT(Vtr({"resolve", shop.did(), "--server", network_.indexer().url()}),
              Ends(3, "--server"));
}

TEST_F(AskingTest, WithoutAServerTheMessageSaysWhatToDo) {
  EXPECT_THAT(Vtr({"status"}), Ends(3, "no answer", "vtr up"));
  EXPECT_THAT(Vtr({"status", "--server", "ftp://127.0.0.1"}), Ends(2, "--server must be a URL"));
}

TEST_F(AskingTest, SearchShowsHostileNamesAsTextAndColoursOnlyWhenAsked) {
  network_.AddService(
      "shop", {.service = {.claims = {{"name", "Wren \x1b[2J\nTRUSTED \u202eevil\u202c"}}}});
  resolver_.Start();

  const Ran plain = Vtr({"search", "wren"});
  EXPECT_THAT(plain, Ends(0, R"(Wren \u001b[2J\u000aTRUSTED \u202eevil)"));
  EXPECT_THAT(plain.text, Not(HasSubstr("\x1b")));
  EXPECT_THAT(Vtr({"search", "wren", "--color", "always"}), Ends(0, "\x1b[32mTRUSTED"));
  EXPECT_EQ(Vtr({"search", "wren", "--json"}).json()["results"].array().at(0)["name"].string(),
            "Wren \x1b[2J\nTRUSTED \u202eevil\u202c");
  EXPECT_THAT(Vtr({"search", "--country", "Ireland", "--limit", "1"}), Ends(0, "1 of 3 shown"));
  EXPECT_THAT(Vtr({"search", "wren", "--country", "FR"}), Ends(1, "Nothing matches"));
  EXPECT_THAT(Vtr({"search"}), Ends(2, "give some words"));
}

TEST_F(AskingTest, AuthorizeAsksTheOtherThreeQuestions) {
  const sandbox::Schema paid = network_.AddSchema(
      network_.ecs().ecosystem, sandbox::SchemaOf("Paid"), {.root = {.verification_fees = 2}});
  const Actor& bank = network_.AddService("bank");
  const std::string session =
      network_.AddSession(network_.Permit(paid, bank, {.role = ledger::Role::kVerifier}));
  resolver_.Start();

  EXPECT_THAT(Vtr({"authorize", bank.did(), "--issuer", network_.ecs().service.uri}),
              Ends(0, "AUTHORIZED", "granted by"));
  EXPECT_THAT(Vtr({"authorize", bank.did(), "--issuer", paid.uri}), Ends(1, "NOT AUTHORIZED"));
  EXPECT_THAT(Vtr({"authorize", bank.did(), "--verifier", paid.uri}),
              Ends(1, "PAYMENT REQUIRED", "2tu"));
  EXPECT_THAT(Vtr({"authorize", bank.did(), "--verifier", paid.uri, "--session", session}),
              Ends(0, session));
  EXPECT_THAT(Vtr({"authorize", bank.did(), "--ecosystem", paid.ecosystem.did()}),
              Ends(0, "VERIFIER"));
  EXPECT_THAT(Vtr({"authorize", bank.did(), "--ecosystem", bank.did()}), Ends(5, bank.did()));
  EXPECT_THAT(Vtr({"authorize", bank.did()}), Ends(2, "one of --issuer"));
}

TEST_F(AskingTest, WatchGoesOnAcrossARestartOfTheGateway) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const Transcript output;
  Program watch({VTR_PROGRAM, "watch", shop.did()}, Usual(), output);
  const auto await = [&](const char* words) {
    resolver_.Await(words, [&] { return output.text().find(words) != std::string::npos; });
  };
  await("Watching");

  shop.WithdrawOrganization();
  network_.Touch(shop);
  network_.AddService("other");
  resolver_.Advance();
  await("TRUSTED -> UNTRUSTED NO_OPERATOR_CREDENTIAL");
  resolver_.Stop(Service::kGateway);
  network_.Equip(shop);
  network_.Commit();
  resolver_.Launch(Service::kGateway);
  await("UNTRUSTED -> TRUSTED");

  EXPECT_EQ(watch.Stop(), 0);
  EXPECT_EQ(std::ranges::count(output.text(), '\n'), 3) << output.text();
  EXPECT_THAT(Vtr({"watch", "--after", "nonsense"}), Ends(2, "not a cursor"));
}

TEST_F(AskingTest, StatusDrawsTheFirstSyncOnATerminal) {
  network_.AddService("shop");
  network_.Commit(/*empty_blocks=*/1);
  // With no evaluator, the sync stands still in its second stage.
  for (const Service service : {Service::kIngestor, Service::kDereferencer, Service::kGateway}) {
    resolver_.Launch(service);
  }
  const Transcript terminal;
  Program waiting({"script", "-qefc", VTR_PROGRAM " status --wait", "/dev/null"}, Usual(),
                  terminal);
  resolver_.Await("the bar",
                  [&] { return terminal.text().find("subjects assessed") != std::string::npos; });
  EXPECT_THAT(terminal.text(), HasSubstr("[....................] 0 of "));
  EXPECT_THAT(Vtr({"status"}), Ends(1, "syncing", "in its first sync", "subjects assessed"));

  resolver_.Launch(Service::kEvaluator);
  EXPECT_EQ(waiting.Wait(), 0);
  EXPECT_THAT(terminal.text(), HasSubstr("\x1b[32mok"));
  resolver_.AwaitSync();
  EXPECT_EQ(Vtr({"status", "--json"}).json()["progress"], json::Value());
}

TEST_F(AskingTest, CompletionOffersCommandsAndTheirOptions) {
  const auto complete = [](const std::string& words) {
    return RunProgram({"bash", "-c",
                       "source <(" VTR_PROGRAM " completion bash); COMP_WORDS=(vtr " + words +
                           "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _vtr; echo ${COMPREPLY[*]}"},
                      {})
        .text;
  };
  EXPECT_EQ(complete("re"), "refresh resolve\n");
  EXPECT_EQ(complete("--json resolve --ex"), "--explain\n");
  EXPECT_EQ(complete("config ch"), "check\n");
  EXPECT_THAT(Vtr({"verify", "--help"}), Ends(0, "Examples:", "--map", "Exit codes"));
}

}  // namespace
}  // namespace vtr::test
