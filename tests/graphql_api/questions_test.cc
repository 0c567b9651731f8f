// Trust questions 2 to 4.

#include "tests/graphql_api/town.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

class QuestionsTest : public TownTest {};

constexpr std::string_view kFees = R"(fees { required note pricingAssetType pricingAsset
    totalBeneficiaryFees totalNativeDenom
    beneficiaries { permissionId type issuanceFees verificationFees } })";

TEST_F(QuestionsTest, FeesThatAreDueAreAResult) {
  const json::Value answer =
      Ask(R"({ issuerAuthorization(did: "<mill>", vtjscId: "<bread vtjsc>") { did vtjscId authorized
          paymentRequired reason session { id } permissionChain { permissionId } evaluatedAt
          evaluatedAtBlock permission { id type schemaId vtjscId did deposit permState effectiveFrom
          effectiveUntil issuanceFeeDiscount verificationFeeDiscount } )" +
          std::string(kFees) + "}}");
  const json::Value rest =
      town_->resolver
          .Get("/v1/trust/issuer-authorization",
               {{"did", town_->mill.did()}, {"vtjscId", town_->bread.vtjsc_id}})
          .body;
  for (const char* name : {"did", "vtjscId", "authorized", "reason", "evaluatedAtBlock"}) {
    EXPECT_EQ(answer[name], rest[name]) << name;
  }
  EXPECT_TRUE(answer["paymentRequired"].is_true());
  EXPECT_TRUE(answer["session"].is_null());
  EXPECT_TRUE(ParseTime(answer["evaluatedAt"].string()));
  EXPECT_EQ(answer["permissionChain"],
            Is(R"([{"permissionId": "<issuer id>"}, {"permissionId": "<root id>"}])"));
  EXPECT_EQ(answer["permission"], Is(R"({"id": "<issuer id>", "type": "ISSUER", "did": "<mill>",
      "schemaId": "<bread id>", "vtjscId": "<bread vtjsc>", "deposit": "803000uvna",
      "permState": "ACTIVE", "effectiveFrom": "<a year ago>", "effectiveUntil": "<in a month>",
      "issuanceFeeDiscount": "0.25", "verificationFeeDiscount": null})"));
  EXPECT_EQ(answer["fees"], Is(R"({"required": true, "note": null, "pricingAssetType": "TU",
      "pricingAsset": "tu", "totalBeneficiaryFees": "1.5tu", "totalNativeDenom": "1500000uvna",
      "beneficiaries": [{"permissionId": "<root id>", "type": "ECOSYSTEM", "issuanceFees": "1.5tu",
                         "verificationFees": null}]})"));
}

TEST_F(QuestionsTest, ASessionPaysForAVerification) {
  EXPECT_EQ(Ask(R"({ verifierAuthorization(did: "<inspector>", vtjscId: "<bread vtjsc>",
                sessionId: "<session>") { authorized paymentRequired reason
                session { id paid issuerPermId verifierPermId agentPermId walletAgentPermId
                          created }
                fees { beneficiaries { permissionId verificationFees } } } })"),
            Is(R"({"authorized": true, "paymentRequired": false, "reason": null,
                "session": {"id": "<session>", "paid": true, "issuerPermId": "<issuer id>",
                            "verifierPermId": "<verifier id>", "agentPermId": "<verifier id>",
                            "walletAgentPermId": null, "created": "<a year ago>"},
                "fees": {"beneficiaries": [
                    {"permissionId": "<issuer id>", "verificationFees": "4tu"},
                    {"permissionId": "<root id>", "verificationFees": "1tu"}]}})"));
}

TEST_F(QuestionsTest, AuthorizationMayBeFreeOrAbsent) {
  const json::Value free = Ask(
      fmt::format(R"({{ issuerAuthorization(did: "<mill>", vtjscId: "{}") {{ authorized {} }} }})",
                  town_->trial.uri, kFees));
  EXPECT_TRUE(free["authorized"].is_true());
  EXPECT_EQ(free["fees"]["required"], json::Value(false));
  EXPECT_THAT(free["fees"]["note"].string(), HasSubstr("No fees"));
  EXPECT_TRUE(free["fees"]["totalBeneficiaryFees"].is_null());

  EXPECT_EQ(Ask(R"({ issuerAuthorization(did: "<mill>", vtjscId: "<bread vtjsc>",
                at: "2001-01-01T00:00:00Z") { authorized paymentRequired permission { id }
                fees { required } permissionChain { id } evaluatedAt } })"),
            Is(R"({"authorized": false, "paymentRequired": false, "permission": null, "fees": null,
                   "permissionChain": [], "evaluatedAt": "2001-01-01T00:00:00.000Z"})"));
  const auto code = [](const std::string& arguments) {
    return CodeOf(R"({ issuerAuthorization(did: "<mill>", )" + arguments + ") { authorized } }");
  };
  EXPECT_EQ(code(R"(vtjscId: "https://nowhere.example/vtjsc.json")"), "NOT_FOUND");
  EXPECT_EQ(code(R"(vtjscId: "<bread vtjsc>", at: "yesterday")"), "BAD_USER_INPUT");
  EXPECT_EQ(code(R"(vtjscId: "<bread vtjsc>", at: "<next year>")"), "AHEAD");
}

TEST_F(QuestionsTest, ParticipationListsActivePermissions) {
  json::Value answer = Ask(R"({ ecosystemParticipant(did: "<inspector>", ecosystemDid: "<guild>") {
      did ecosystemDid ecosystemAka isParticipant evaluatedAt evaluatedAtBlock
      permissions { permissionId type vtjscId verificationFeeDiscount } } })");
  EXPECT_TRUE(ParseTime(answer["evaluatedAt"].string()));
  EXPECT_EQ(answer["evaluatedAtBlock"].integer(), town_->network.ledger().height());
  answer.mutable_object().Erase("evaluatedAt");
  answer.mutable_object().Erase("evaluatedAtBlock");
  EXPECT_EQ(answer, Is(R"({"did": "<inspector>", "ecosystemDid": "<guild>", "isParticipant": true,
      "ecosystemAka": "https://guild.example", "permissions": [{"permissionId": "<verifier id>",
      "type": "VERIFIER", "vtjscId": "<bread vtjsc>", "verificationFeeDiscount": "0"}]})"));
}

}  // namespace
}  // namespace vtr::test
