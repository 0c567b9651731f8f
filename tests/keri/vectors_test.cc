// The streams and schemas of the public VVP vectors.

#include <gmock/gmock.h>

#include "lib/acdc/graph.h"
#include "lib/acdc/profiles.h"
#include "lib/acdc/schemas.h"
#include "lib/keri/registry.h"
#include "tests/support/results.h"
#include "tests/support/shared.h"

namespace vtr::test {
namespace {

std::vector<cesr::Message> MessagesOf(const std::string& file) {
  return Must(cesr::ParseStream(SharedText("vvp/vectors/" + file)));
}

json::Value Listed(const std::vector<std::string>& texts) {
  return json::Array(texts.begin(), texts.end());
}

void ExpectLogs(const json::Value& facts, keri::Archive& archive) {
  for (const auto& [aid, expected] : facts["kels"].object()) {
    const keri::Log log = Must(archive.LogOf(aid));
    EXPECT_EQ(log.events.size() - 1, expected["sn"].number());
    EXPECT_EQ(log.events.back().said, expected["last_said"].string());
    EXPECT_EQ(Listed(log.states.back().keys), expected["keys"]);
    EXPECT_EQ(Listed(log.states.back().witnesses), expected["witnesses"]);
    EXPECT_EQ(log.states.size(), expected["establishment"].array().size());
    EXPECT_EQ(log.delegators.empty() ? "" : log.delegators[0], expected["delegator"].string());
  }
}

void ExpectCredentials(const json::Value& facts, const acdc::Graph& graph, keri::Archive& archive) {
  static const acdc::Schemas kSchemas = Must(acdc::Schemas::Load());
  EXPECT_EQ(graph.credentials().size(), facts["credentials"].object().size());
  for (const auto& [said, expected] : facts["credentials"].object()) {
    const acdc::Credential& credential = graph.credentials().at(said);
    EXPECT_EQ(credential.issuee, expected["issuee"].string());
    EXPECT_EQ(credential.has_wrong_rules_said, !expected["block_said_mismatch"].is_null());
    EXPECT_EQ(credential.message.attached.endorsements.empty(), expected["signatures"].is_null());
    EXPECT_TRUE(IsOk(acdc::Prove(credential, archive)));
    EXPECT_FALSE(keri::IsRevoked(Must(archive.LogOf(credential.issuer)), said));
    EXPECT_EQ(kSchemas.Validate(credential).ok(), credential.kind != acdc::Kind::kOther) << said;
    EXPECT_EQ(credential.edges.size(), expected["edges"].object().size());
    for (const acdc::Edge& edge : credential.edges) {
      EXPECT_TRUE(IsOk(graph.CheckEdge(credential, edge, archive)));
    }
  }
}

TEST(VectorsTest, EveryRealStreamHasTheFactsThatTheIndexGives) {
  SKIP_WITHOUT_SHARED();
  const json::Value index = SharedJson("vvp/vectors/index.json");
  int checked = 0;
  for (const json::Value& stream : index["streams"].array()) {
    if (stream["facts"].is_null()) continue;
    SCOPED_TRACE(stream["file"].string());
    std::vector<cesr::Message> messages = MessagesOf(stream["file"].string());
    EXPECT_EQ(messages.size(), stream["facts"]["messages"].number());
    const acdc::Graph graph = Must(acdc::Graph::Gather(messages));
    keri::Archive archive;
    Must(archive.Add(std::move(messages)));
    if (stream["expected"].string().starts_with("alone: INDETERMINATE")) {
      EXPECT_TRUE(Fails(acdc::Prove(*Must(graph.Root()), archive), Code::kUnavailable));
      Must(archive.Add(MessagesOf("real/gleif-root-and-external.cesr")));
    }
    ExpectLogs(stream["facts"], archive);
    ExpectCredentials(stream["facts"], graph, archive);
    ++checked;
  }
  EXPECT_EQ(checked, 9);
}

TEST(VectorsTest, AWitnessIsLocatedByItsOwnSignature) {
  SKIP_WITHOUT_SHARED();
  constexpr char kWitness[] = "BDkq35LUU63xnFmfhljYYRY0ymkCg7goyeCxN30tsvmS";
  for (const bool is_signed : {true, false}) {
    std::vector<cesr::Message> messages = MessagesOf("real/gleif-witness-oobi.cesr");
    if (!is_signed) messages[1].attached.receipts = messages[2].attached.receipts;
    keri::Archive archive;
    Must(archive.Add(std::move(messages)));
    EXPECT_EQ(archive.UrlsOf(kWitness).size(), is_signed ? 1U : 0U);
  }
}

// Each member of `value` in turn is left out or given another type, and a stranger is added.
std::vector<json::Value> Variations(const json::Value& value) {
  std::vector<json::Value> all;
  if (!value.is_object()) return all;
  all.emplace_back(value).Set("stranger", "x");
  for (const auto& [name, member] : value.object()) {
    all.emplace_back(value).mutable_object().Erase(name);
    all.emplace_back(value).Set(name, 1.5);
    if (name == "r") continue;
    all.emplace_back(value).Set(name, "x");
    for (json::Value& inner : Variations(member))
      all.emplace_back(value).Set(name, std::move(inner));
  }
  return all;
}

TEST(VectorsTest, TheProfilesAgreeWithThePublishedSchemas) {
  SKIP_WITHOUT_SHARED();
  const json::Value index = SharedJson("vvp/vectors/index.json");
  EXPECT_EQ(index["schemas"].array().size(), acdc::AllProfiles().size());
  const acdc::Schemas ours = Must(acdc::Schemas::Load());
  acdc::Schemas published = Must(acdc::Schemas::Load(SharedPath("vvp/vectors/schemas")));
  for (const acdc::Profile& profile : acdc::AllProfiles()) {
    json::Value altered = SharedJson(fmt::format("vvp/vectors/schemas/{}.json", profile.said));
    altered.Set("title", "Another");
    EXPECT_TRUE(Fails(published.Add(altered), Code::kInvalid, "does not match"));
  }
  for (const char* file : {"real/trial-dossier.cesr", "real/production-le-vlei.cesr",
                           "test-network/ecr-chain-signed.cesr", "generated/dossier.cesr",
                           "test-network/ecr-chain-anchored.cesr"}) {
    std::vector<cesr::Message> messages = MessagesOf(file);
    const acdc::Graph graph = Must(acdc::Graph::Gather(messages));
    for (auto [said, credential] : graph.credentials()) {
      EXPECT_TRUE(IsOk(published.Validate(credential)));
      for (json::Value& body : Variations(credential.message.body)) {
        credential.message.body = std::move(body);
        ASSERT_EQ(ours.Validate(credential).ok(), published.Validate(credential).ok())
            << json::Write(credential.message.body);
      }
    }
  }
}

}  // namespace
}  // namespace vtr::test
