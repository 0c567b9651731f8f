// The queries of docs/graphql.md, against `vtr demo`.

#include "lib/base/file.h"
#include "tests/graphql_api/client.h"
#include "tests/harness/program.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;

std::vector<std::string> QueriesOfTheManual() {
  constexpr std::string_view kOpening = "```graphql\n";
  const std::string page = Must(ReadFile(VTR_SOURCE_DIR "/docs/graphql.md"));
  std::vector<std::string> queries;
  for (size_t at = page.find(kOpening); at != std::string::npos; at = page.find(kOpening, at)) {
    at += kOpening.size();
    queries.push_back(page.substr(at, page.find("```", at) - at));
  }
  return queries;
}

TEST(ManualTest, TheExampleSearchesFindWhatThePageSays) {
  Api api;
  const Scratch folder;
  const Transcript transcript;
  Program demo({VTR_PROGRAM, "demo"},
               {{"PORT", api.port().number()},
                {"GRPC_PORT", "0"},
                {"FETCH_TIMEOUT", "10m"},
                {"TMPDIR", folder.Path("")}},
               transcript);
  // It prints its examples once the whole cast has been judged.
  ASSERT_TRUE(Eventually([&] {
    demo.CheckRunning();
    return transcript.text().find("curl ") != std::string::npos;
  }));

  std::vector<json::Value> answers;
  for (const std::string& query : QueriesOfTheManual()) answers.push_back(DataOf(api, query));
  ASSERT_EQ(answers.size(), 6);
  const auto names_in = [](const json::Value& data) {
    return PluckNodes(data["services"], "name");
  };
  EXPECT_THAT(names_in(answers[0]), ElementsAre("Juniper"));
  EXPECT_THAT(names_in(answers[1]), ElementsAre("Bob on the Road"));
  EXPECT_THAT(names_in(answers[2]), ElementsAre("Little Wrens"));
  EXPECT_THAT(names_in(answers[3]), ElementsAre("Auberge du Phare Bleu", "Hôtel des Glycines"));
  EXPECT_THAT(names_in(answers[4]), ElementsAre("Gota Cero"));

  std::vector<std::string> hits;
  for (const json::Value& node : NodesOf(answers[5]["search"])) {
    hits.push_back(node["__typename"].string() + " " + node["name"].string() +
                   node["title"].string());
  }
  EXPECT_THAT(hits,
              testing::IsSupersetOf({"Service Kide Identity", "Ecosystem Nordic Identity Circle",
                                     "CredentialSchema IdentityCheckCredential"}));
  EXPECT_THAT(hits, testing::Not(testing::Contains("Service Havn Secure Login")));
  EXPECT_EQ(demo.Stop(), 0);
}

}  // namespace
}  // namespace vtr::test
