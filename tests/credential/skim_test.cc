#include "lib/credential/skim.h"

#include <gtest/gtest.h>

#include "lib/base/text.h"
#include "tests/credential/fixture.h"

namespace vtr::credential {
namespace {

using SkimTest = CredentialTest;

TEST_F(SkimTest, FindsSchemasAndListsInEveryForm) {
  Value draft = issuer_.Draft(kV2);
  draft.Set("credentialStatus", DraftStatus("1"));
  const std::string token = issuer_.Token(draft);
  for (const std::string& bytes :
       {json::Write(draft), token, json::Write(holder_.DraftPresentation({draft, draft})),
        holder_.Token(holder_.DraftPresentation({EnvelopeCredential(token)}), "vp+jwt")}) {
    const Mentions mentions = Skim(bytes);
    EXPECT_EQ(Join(mentions.schema_credentials, " "), kSchemaId);
    EXPECT_EQ(Join(mentions.status_lists, " "), kListUrl);
    EXPECT_TRUE(mentions.contexts.empty());
  }
  EXPECT_TRUE(Skim("a.b.c").schema_credentials.empty());
}

TEST_F(SkimTest, FindsRenamedMembers) {
  Value credential = issuer_.Sign(issuer_.Draft());
  credential.Set("@context",
                 Json(R"({"s": "https://www.w3.org/2018/credentials#credentialSchema"})"));
  credential.Set("s", Take(credential, "credentialSchema"));
  credential.Set("x", Object{{"status:statusListCredential", Object{{"@id", kListUrl}}}});
  const Mentions mentions = Skim(json::Write(credential));
  EXPECT_EQ(Join(mentions.schema_credentials, " "), kSchemaId);
  EXPECT_EQ(Join(mentions.status_lists, " "), kListUrl);
}

TEST_F(SkimTest, ASchemaCredentialMentionsItselfAndNotItsMetaSchema) {
  Value draft = issuer_.Draft();
  draft.Set("id", "https://ecosystem.example/own.json");
  draft.Set("type", Array{"VerifiableCredential", "JsonSchemaCredential"});
  EXPECT_EQ(Skim(json::Write(draft)).schema_credentials, std::vector{draft["id"].string()});
  EXPECT_TRUE(Glance(draft).is_schema_credential);
}

TEST_F(SkimTest, MentionsContextsOnlyWhereTheyWillBeNeeded) {
  const auto contexts_under = [&](Suite suite) {
    Value credential = issuer_.Sign(issuer_.Draft(), {suite});
    In(credential, "credentialSubject").Set("@context", "https://a.example/");
    return Join(Skim(json::Write(credential)).contexts, " ");
  };
  EXPECT_EQ(contexts_under(Suite::kEddsaRdfc2022), "https://a.example/");
  EXPECT_EQ(contexts_under(Suite::kEddsaJcs2022), "");
  const Mentions nested = Skim(R"({"@context": {"@import": "https://a.example/",
                                                "term": {"@context": "https://b.example/"}}})");
  EXPECT_EQ(Join(nested.contexts, " "), "https://a.example/ https://b.example/");
}

TEST_F(SkimTest, GlanceNamesACredentialThatCannotBeRead) {
  const std::string token = SignJwt(Object{{"alg", "none"}}, issuer_.Draft(), issuer_.signer().key);
  const Label label = Glance(token);
  EXPECT_EQ(label.id, "urn:example:credential");
  EXPECT_EQ(label.issuer, issuer_.did());
  EXPECT_EQ(label.schema_id, kSchemaId);
  EXPECT_EQ(Glance(7).issuer, "");
}

}  // namespace
}  // namespace vtr::credential
