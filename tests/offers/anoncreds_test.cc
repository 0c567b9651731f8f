// Questions 2 and 3, asked by credential definition.

#include "tests/graphql_api/client.h"
#include "tests/harness/grpc_client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

class AnonCredsTest : public SystemTest {
 protected:
  Reply Ask(const std::string& role, const std::string& definition, Query query = {}) {
    query["credentialDefinitionId"] = definition;
    return resolver_.Get("/v1/trust/" + role + "-authorization", query);
  }

  const sandbox::Schema& schema_ = network_.ecs().user_agent;
  Actor& maker_ = network_.AddService("maker", {.actor = {.method = did::Method::kWebvh}});
  const sandbox::Grant grant_ = network_.Permit(schema_, maker_);
  const std::string definition_ = maker_.Define(schema_);
};

TEST_F(AnonCredsTest, EveryApiChecksAUserAgentsIssuerByItsDefinition) {
  resolver_.Start();
  const json::Value rest = Ask("issuer", definition_).body;
  EXPECT_EQ(rest["authorized"], true);
  EXPECT_EQ(rest["did"], maker_.did());
  EXPECT_EQ(rest["vtjscId"], schema_.vtjsc_id);
  EXPECT_EQ(
      DataOf(resolver_, R"(query($id: String) {
              issuerAuthorization(credentialDefinitionId: $id) { authorized did vtjscId } })",
             {{"id", definition_}})["issuerAuthorization"],
      (json::Object{{"authorized", true}, {"did", maker_.did()}, {"vtjscId", schema_.vtjsc_id}}));
  const json::Value grpc =
      GrpcClient(resolver_.grpc_port())
          .Ask("CheckIssuerAuthorization", {{"credential_definition_id", definition_}});
  EXPECT_EQ(grpc["authorization"]["authorized"], true);
  EXPECT_EQ(grpc["authorization"]["vtjsc_id"], schema_.vtjsc_id);

  grant_.Revoke(network_.Day(-1));
  resolver_.Advance();
  EXPECT_EQ(Ask("issuer", definition_).body["authorized"], false);
}

TEST_F(AnonCredsTest, ADefinitionLendsNobodyElseItsIssuersPermission) {
  Actor& mallory = network_.AddService("mallory");
  const std::string theirs = mallory.Define(schema_);
  resolver_.Start();
  EXPECT_EQ(Ask("issuer", theirs).body["authorized"], false);
  EXPECT_EQ(Ask("issuer", theirs, {{"did", maker_.did()}}).body["authorized"], false);
  EXPECT_EQ(Ask("issuer", definition_, {{"did", mallory.did()}}).body["authorized"], false);
}

TEST_F(AnonCredsTest, AVerifierIsCheckedAgainstTheDefinitionsSchema) {
  const Actor& shop = network_.AddService("shop");
  network_.Permit(schema_, shop, {.role = ledger::Role::kVerifier});
  resolver_.Start();
  EXPECT_EQ(Ask("verifier", definition_, {{"did", shop.did()}}).body["authorized"], true);
  EXPECT_EQ(Ask("verifier", definition_, {{"did", maker_.did()}}).body["authorized"], false);
  EXPECT_EQ(Ask("verifier", definition_).status, 400);
}

TEST_F(AnonCredsTest, ANewDefinitionIsUnknownUntilItsIssuerIsFetchedAgain) {
  resolver_.Start();
  const std::string later = maker_.Define(schema_);
  EXPECT_EQ(Ask("issuer", later).status, 404);
  resolver_.Refresh(maker_.did());
  EXPECT_EQ(Ask("issuer", later).body["authorized"], true);

  EXPECT_EQ(Ask("issuer", "no-did/resources/z1").status, 400);
  EXPECT_EQ(Ask("issuer", later, {{"vtjscId", schema_.vtjsc_id}}).status, 400);
}

}  // namespace
}  // namespace vtr::test
