// verify-credential, over REST and gRPC.

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "tests/harness/grpc_client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class OfferedTest : public SystemTest {
 protected:
  static constexpr const char* kRoute = "/v1/trust/verify-credential";

  explicit OfferedTest(ledger::ApiVersion version = ledger::ApiVersion::kV1)
      : SystemTest({}, version) {}

  json::Value Issue(sandbox::CredentialOptions options = {}) {
    options.claims = sandbox::PersonaClaims("confidential-name");
    return network_.registrar().Issue(network_.ecs().persona, wallet_, options);
  }

  // The REST answer, with which the gRPC answer must agree.
  json::Value Verify(const json::Value& credential, const json::Object& documents = {},
                     const json::Object& anchors = {}) {
    const Reply reply = resolver_.Post(
        kRoute,
        json::Object{{"credential", credential}, {"documents", documents}, {"anchors", anchors}});
    EXPECT_EQ(reply.status, 200) << json::Write(reply.body);
    EXPECT_EQ(reply.header("Cache-Control"), "no-store");

    json::Object bytes;
    for (const auto& [url, text] : documents) bytes.Set(url, Base64Encode(text.string()));
    const json::Value grpc = grpc_.Ask(
        "VerifyCredential",
        {{"credential", sandbox::PageOf(credential)}, {"documents", bytes}, {"anchors", anchors}});
    const json::Value& rest = reply.body;
    EXPECT_EQ(grpc["status"], "STATUS_" + rest["status"].string());
    const std::string& code = rest["errorCode"].string();
    EXPECT_EQ(grpc["error_code"], "ERROR_CODE_" + (code.empty() ? "UNSPECIFIED" : code));
    EXPECT_EQ(grpc["credential"]["claims"], rest["credential"]["claims"]);
    EXPECT_EQ(grpc["missing_documents"].array(), rest["missing"]["documents"].array());
    EXPECT_EQ(grpc["missing_anchors"].array(), rest["missing"]["anchors"].array());
    return rest;
  }

  // Of every table.
  std::string Dump() {
    store::Database& database = resolver_.database().connection();
    std::string dump;
    for (const std::string& table :
         Must(database.Query("SELECT tablename::text FROM pg_tables WHERE schemaname = 'vtr'"))
             .Column<std::string>()) {
      dump += Join(Must(database.Query(fmt::format("SELECT t::text FROM vtr.{} t", table)))
                       .Column<std::string>(),
                   "\n");
    }
    return dump;
  }

  const Actor& wallet_ = network_.AddActor("private-wallet");
  GrpcClient grpc_{resolver_.grpc_port()};
};

TEST_F(OfferedTest, ACredentialIsJudgedWithNoFetchAndLeavesNoTrace) {
  resolver_.Start({{"LOG_LEVEL", "debug"}});
  web_.ResetHits();
  for (const auto suite : {sandbox::Suite::kEd25519Signature2020, sandbox::Suite::kJose}) {
    const json::Value valid = Verify(Issue({.suite = suite}));
    EXPECT_EQ(valid["status"], "VALID");
    EXPECT_EQ(valid["subjectDid"], wallet_.did());
    EXPECT_EQ(valid["credential"]["ecsType"], "ECS-PERSONA");
    EXPECT_EQ(valid["credential"]["claims"]["name"], "confidential-name");
  }
  const json::Value forged =
      Verify(Issue({.signer = &network_.AddActor("mallory"), .impersonate = true}));
  EXPECT_EQ(forged["status"], "INVALID");
  EXPECT_EQ(forged["errorCode"], "SIGNATURE_INVALID");
  EXPECT_EQ(forged["credential"], json::Value());

  EXPECT_THAT(web_.AllHits(), testing::IsEmpty());
  resolver_.Advance();
  const std::string kept = Dump() + resolver_.log();
  EXPECT_NE(kept.find("ecs-registrar"), std::string::npos);
  for (const char* word : {"confidential-name", "private-wallet"}) {
    EXPECT_EQ(kept.find(word), std::string::npos) << word;
  }
}

TEST_F(OfferedTest, AStatusListThatIsNotHeldLeavesItIndeterminateUntilSupplied) {
  sandbox::StatusList& list = network_.AddStatusList(network_.registrar());
  const sandbox::StatusSlot slot = list.NewSlot();
  const json::Value credential = Issue({.status = slot});
  resolver_.Start();
  const json::Value open = Verify(credential);
  EXPECT_EQ(open["status"], "INDETERMINATE");
  EXPECT_THAT(open["missing"]["documents"].array(), ElementsAre(list.url()));
  EXPECT_EQ(Verify(credential, {{list.url(), *web_.Find(list.url())}})["status"], "VALID");
  EXPECT_EQ(Verify(credential)["status"], "INDETERMINATE") << "what was supplied is not kept";
  list.Revoke(slot);
  EXPECT_EQ(Verify(credential, {{list.url(), *web_.Find(list.url())}})["errorCode"], "REVOKED");
}

TEST_F(OfferedTest, TheAnswerFollowsTheIssuersStanding) {
  const json::Value credential = Issue();
  resolver_.Start();
  EXPECT_EQ(Verify(credential)["status"], "VALID");
  network_.registrar().WithdrawOrganization();
  network_.Touch(network_.registrar());
  resolver_.Advance();
  EXPECT_EQ(Verify(credential)["errorCode"], "ISSUER_NOT_VERIFIABLE");
}

TEST_F(OfferedTest, ABadRequestNamesItsFault) {
  resolver_.Start();
  const std::pair<json::Object, std::string> cases[] = {
      {{{"credential", nullptr}}, "credential is required"},
      {{{"credential", 7}}, "credential is required"},
      {{{"subjectDid", "alice"}}, "subjectDid"},
      {{{"documents", json::Array{}}}, "documents must be an object"},
      {{{"documents", json::Object{{network_.registrar().document_url(), "{}"}}}}, "DID's own"},
      {{{"anchors", json::Object{{"digest", "yesterday"}}}}, "must be a time"}};
  for (const auto& [changes, words] : cases) {
    const Reply reply = resolver_.Post(kRoute, sandbox::With({{"credential", Issue()}}, changes));
    EXPECT_EQ(reply.status, 400);
    EXPECT_THAT(reply.body["message"].string(), HasSubstr(words));
  }
  EXPECT_EQ(grpc_.Try("VerifyCredential").code, "INVALID_ARGUMENT");
}

class OfferedOnV4Test : public OfferedTest {
 protected:
  OfferedOnV4Test() : OfferedTest(ledger::ApiVersion::kV4) {}
};

TEST_F(OfferedOnV4Test, AnAnchorThatIsNotHeldMustBeSupplied) {
  const json::Value credential = Issue();
  const Actor& shop = network_.AddService("shop");
  resolver_.Start();
  EXPECT_EQ(Verify(shop.Presented("organization"))["credential"]["issuanceTimeSource"], "ANCHORED");

  const json::Value open = Verify(credential);
  EXPECT_EQ(open["status"], "INDETERMINATE");
  const json::Value& missing = open["missing"]["anchors"].array().at(0);
  EXPECT_EQ(missing["registry"], network_.ledger().id());
  const std::string digest = missing["digests"].array().at(0).string();
  const auto anchor = network_.ledger().Find<sandbox::Digest>(digest);
  ASSERT_TRUE(anchor);
  const json::Value valid = Verify(credential, {}, {{digest, vtr::FormatTime(anchor->created)}});
  EXPECT_EQ(valid["status"], "VALID");
  EXPECT_EQ(valid["credential"]["issuanceTimeSource"], "SUPPLIED");
  EXPECT_EQ(Verify(credential, {}, {{digest, "2001-01-01T00:00:00Z"}})["errorCode"],
            "ISSUER_NOT_AUTHORIZED");
}

}  // namespace
}  // namespace vtr::test
