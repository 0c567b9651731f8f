// `vtr sandbox tx`.

#include "sandbox/node.h"
#include "tests/tools/tool_test.h"

namespace vtr::test {
namespace {

class TxTest : public ToolTest {
 protected:
  Ran Tx(std::vector<std::string> words) {
    words.insert(words.begin(), {"sandbox", "tx"});
    return Vtr(std::move(words), {{"VTR_SANDBOX", node_->indexer_url()}});
  }

  Scratch data_;
  const std::unique_ptr<sandbox::Node> node_ =
      Must(sandbox::Node::Start(data_.Path(""), {.scenario = "empty"}));
};

TEST_F(TxTest, TakesFieldsFromWordsAndFromFiles) {
  EXPECT_THAT(Tx({"ecosystem", "guild"}), Ends(0, "ecosystem: block", "did:web:guild."));
  const std::string schema = Save(
      "schema.json", "\xEF\xBB\xBF{\"$id\": \"https://a/cs/v1/js/VPR_CREDENTIAL_SCHEMA_ID\"}\r\n");
  const Ran created =
      Tx({"create-credential-schema", "signer=guild", "tr_id=guild", "json_schema=@" + schema,
          "issuer_perm_management_mode=OPEN", "verifier_perm_management_mode=OPEN", "--json"});
  EXPECT_EQ(created.json()["results"], Json(R"([{"id": 1}])"));
  EXPECT_THAT(Tx({"vtjsc", "1"}), Ends(0, "https://guild."));
  const Ran issued =
      Tx({"issue", "1", "by=guild", "to=did:web:agent.example", "claims={rank: 3}", "--json"});
  EXPECT_EQ(issued.json()["results"].array().at(0)["credential"]["credentialSubject"],
            Json(R"({"id": "did:web:agent.example", "rank": 3})"));
  EXPECT_THAT(Tx({}), Ends(0, "rotate-keys", "MOD-DD-MSG-1", "AddDID"));
}

TEST_F(TxTest, SaysWhatWentWrong) {
  const std::string story =
      Save("story.yaml", "steps:\n  - host: a\n  - TouchDID:\n      signer: a\n      did: a\n");
  EXPECT_THAT(Tx({"--file", story}),
              Ends(1, "host: block", "story.yaml:5: TouchDID:", "[MOD-DD-MSG-4-2-1]"));
  EXPECT_THAT(Tx({"--file", "demo"}), Ends(2, "has a start"));
  EXPECT_THAT(Tx({"AddDID", "a"}), Ends(2, "must be FIELD=VALUE"));
  EXPECT_THAT(Tx({"service", "a", "claims={name"}), Ends(2, "claims, line"));
  EXPECT_THAT(Tx({"host", "name=@/no/such/file"}), Ends(2, "/no/such/file"));
  EXPECT_THAT(Tx({"host", "b", "--server", resolver_.port().url()}),
              Ends(3, "Start `vtr sandbox`"));
  EXPECT_THAT(Tx({"host", "b", "--server", network_.indexer().url()}), Ends(3, "no sandbox"));
}

}  // namespace
}  // namespace vtr::test
