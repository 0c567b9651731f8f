// The commands that need no resolver.

#include "tests/tools/tool_test.h"

namespace vtr::test {
namespace {

using CheckingTest = ToolTest;

std::string WithCrLf(std::string_view text) {
  std::string converted;
  for (const char c : text) converted += c == '\n' ? std::string("\r\n") : std::string(1, c);
  return converted + "\r\n";
}

// ASCII text as editors save it.
std::vector<std::string> SavedForms(const std::string& text) {
  std::string little = "\xFF\xFE";
  std::string big = "\xFE\xFF";
  for (const char c : WithCrLf(text)) {
    little += std::string{c, '\0'};
    big += std::string{'\0', c};
  }
  return {text, "\xEF\xBB\xBF" + text, "\n" + WithCrLf(text), little, big};
}

TEST_F(CheckingTest, CheckFollowsIssuersWithNoServer) {
  Actor& parent = network_.AddService("parent");
  const Actor& child = network_.AddService("child", {.service_issuer = &parent});
  network_.Commit();
  EXPECT_THAT(Vtr({"check", child.did()}),
              Ends(0, "TRUSTED", "✓ The Service credential is trustable"));
  EXPECT_THAT(Vtr({"check", child.did(), "--all"}),
              Ends(0, "The issuer signed it [TR-2]", "permission "));

  parent.WithdrawOrganization();
  EXPECT_THAT(Vtr({"check", child.did()}),
              Ends(1, "Get an Organization or Persona credential for " + parent.did()));
  EXPECT_THAT(Vtr({"check", network_.AddActor("unlisted").did()}), Ends(1, "do not track it"));
}

TEST_F(CheckingTest, CheckGivesNoVerdictOnWhatItCannotRead) {
  Actor& shop = network_.AddService("shop");
  network_.Commit();

  shop.Link("more", shop.Url("more.json"));
  web_.faults().Set(shop.Url("more.json"), {.status = 503});
  EXPECT_THAT(Vtr({"check", shop.did()}), Ends(3, "more.json", "503"));
  EXPECT_THAT(Vtr({"check", "shop"}), Ends(2, "not a DID"));
  EXPECT_THAT(RunProgram({VTR_PROGRAM, "check", shop.did()}, {}), Ends(2, "INDEXER_API"));
  EXPECT_THAT(Vtr({"check", shop.did()}, {{"FETCH_ALLOW_CIDRS", ""}}), Ends(1, "DID_UNRESOLVABLE"));
  EXPECT_THAT(
      Vtr({"check", shop.did()}, {{"VPR_REGISTRIES", ""}, {"INDEXER_API", resolver_.port().url()}}),
      Ends(3, resolver_.port().url()));
}

TEST_F(CheckingTest, VerifyChecksEachProofOfAPresentation) {
  const Actor& shop = network_.AddService("shop");
  const auto rename = [](json::Value& credential) {
    credential.mutable_object().Find("credentialSubject")->Set("name", "Big Bank");
  };
  const Actor& forger = network_.AddService("forger", {.operator_credential = {.tamper = rename}});
  const auto saved = [&](const Actor& actor) {
    return Save(actor.name(), web_.Find(actor.PresentationUrl("organization")).value());
  };

  EXPECT_THAT(Vtr({"verify", saved(shop)}), Ends(0, "✓ The presentation", "✓ Credential 1"));
  EXPECT_THAT(Vtr({"verify", saved(forger)}), Ends(1, "✓ The presentation", "✗ Credential 1"));
  EXPECT_EQ(Vtr({"verify", saved(forger), "--json"}).json()["status"].string(), "INVALID");
}

TEST_F(CheckingTest, VerifyPassesNoForgeryOnATechnicality) {
  Actor& forger = network_.AddActor("forger");
  const auto pose = [](json::Value& presentation) {
    presentation.Set("issuer", "did:web:bank.example");
  };
  const std::string posing =
      forger.Present("a", json::Array{}, {.suite = sandbox::Suite::kEddsaJcs, .edit = pose});
  EXPECT_THAT(Vtr({"verify", Save("a", web_.Find(posing).value())}),
              Ends(2, "poses as a credential"));

  const std::string loose =
      Save("b", json::Write(forger.Issue(
                    network_.ecs().persona, forger,
                    {.claims = {{"rank", "Admiral"}}, .model = sandbox::DataModel::kV1Legacy})));
  EXPECT_THAT(Vtr({"verify", loose}), Ends(0, "no proof covers: rank"));
  EXPECT_THAT(Vtr({"verify", loose}, {{"UNSIGNED_CLAIMS", "reject"}}), Ends(1, "does not cover"));
}

TEST_F(CheckingTest, VerifyReadsFilesOfflineHoweverTheyWereSaved) {
  Actor& issuer = network_.AddActor("issuer");
  const sandbox::Schema& schema = network_.ecs().persona;
  const std::string embedded = json::WritePretty(issuer.Issue(schema, issuer));
  const std::string token = issuer.Issue(schema, issuer, {.suite = sandbox::Suite::kJwt}).string();
  const Actor& logged = network_.AddService("logged", {.actor = {.method = did::Method::kWebvh}});
  const auto documents = SavedForms(json::WritePretty(issuer.Document()));
  web_.ResetHits();

  for (const std::string& text : {embedded, token, web_.Find(logged.document_url()).value()}) {
    const auto forms = SavedForms(text);
    for (size_t i = 0; i < forms.size(); ++i) {
      EXPECT_THAT(Vtr({"verify", "--map", issuer.did() + "=" + Save("did", documents[i]),
                       Save("input", forms[i]), "--offline"}),
                  Ends(0, "✓"))
          << i;
    }
  }
  const std::string file = Save("credential", embedded);
  EXPECT_THAT(Vtr({"verify", file, "--offline"}), Ends(3, issuer.document_url(), "--map"));
  issuer.RotateKeys();
  EXPECT_THAT(Vtr({"verify", file, "--map",
                   issuer.document_url() + "=" + Save("did", json::Write(issuer.Document()))}),
              Ends(1, "✗"));
  EXPECT_THAT(web_.AllHits(), testing::IsEmpty());
}

TEST_F(CheckingTest, VerifyNamesWhatIsWrongWithAFile) {
  Actor& logged = network_.AddService("logged", {.actor = {.method = did::Method::kWebvh}});
  logged.TamperWithDocument([](json::Value& document) {
    document.Set("alsoKnownAs", json::Array{"did:web:bank.example"});
  });
  EXPECT_THAT(Vtr({"verify", Save("did.jsonl", web_.Find(logged.document_url()).value())}),
              Ends(1, "DID log entry"));

  EXPECT_THAT(Vtr({"verify", Save("a", "{\r\n  \"id\": \"x\",\r\n}")}),
              Ends(2, "line 3, column 1", "last comma"));
  EXPECT_THAT(Vtr({"verify", Save("b", "{\n  \"id\": \"x\"\n  \"type\": ...\n}")}),
              Ends(2, "line 3, column 3"));
  EXPECT_THAT(Vtr({"verify", Save("c.JSONL", "{\"versionId\": \"1\"}\n{oops}")}),
              Ends(2, "line 2, column 2"));
  EXPECT_THAT(Vtr({"verify", Save("d", "{}")}), Ends(2, "not a credential"));
  EXPECT_THAT(Vtr({"verify", Save("e", "")}), Ends(2, "is empty"));
  EXPECT_THAT(Vtr({"verify", files_.Path("absent")}), Ends(2, "absent", "No such file"));
  EXPECT_THAT(Vtr({"verify", files_.Path("d"), "--map", "nothing"}), Ends(2, "URL=FILE"));
}

TEST_F(CheckingTest, ConfigCheckReachesEachDependency) {
  EXPECT_THAT(Vtr({"config", "check"}, {{"DATABASE_URL", resolver_.database().url()}}),
              Ends(0, "✓ PostgreSQL", "✓ The Indexer", "✓ The ECS ecosystem"));
  const std::string closed =
      fmt::format("postgresql://vtr:hunter2@127.0.0.1:{}/vtr", resolver_.port().number());
  const Ran down = Vtr({"config", "check"}, {{"DATABASE_URL", closed}, {"EXTRA_CA_FILE", ""}});
  EXPECT_THAT(down, Ends(1, "✗ PostgreSQL", "✓ The Indexer", "✗ The ECS ecosystem", "certificate"));
  EXPECT_THAT(down.text, Not(HasSubstr("hunter2")));

  const std::string elsewhere = fmt::format(
      R"([{{"id": "vpr:verana:other-1", "baseUrls": ["{}"]}}])", network_.indexer().url());
  EXPECT_THAT(Vtr({"config", "check"}, {{"VPR_REGISTRIES", elsewhere}, {"INDEXER_API", ""}}),
              Ends(1, "but is configured for vpr:verana:other-1"));
  EXPECT_THAT(Vtr({"config", "check"}, {{"TRUST_TTL", "soon"}}), Ends(2, "TRUST_TTL"));
  EXPECT_THAT(Vtr({"config", "check", "--config", Save("settings.json", "{\n  // mine\n}")}),
              Ends(2, "line 2, column 3"));
}

}  // namespace
}  // namespace vtr::test
