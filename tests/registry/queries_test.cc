#include "tests/registry/chain.h"
#include "tests/sandbox/replies.h"

namespace vtr::sandbox::vpr {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class QueryTest : public testing::Test {
 protected:
  // At the newest height, so that the time is the chain's and not today's.
  http::Response Reply(const std::string& path, Height back = 0) {
    return Ask(chain_.ledger, "/vpr/" + path, At(chain_.ledger.height() - back));
  }
  json::Value Get(const std::string& path, Height back = 0) {
    const http::Response reply = Reply(path, back);
    EXPECT_EQ(reply.status, 200) << path << reply.body;
    return test::Json(reply.body).object().begin()->value;
  }
  json::Array Listed(const std::string& path, const char* key = "id") {
    json::Array keys;
    const json::Value rows = Get(path);
    for (const json::Value& row : rows.array()) keys.push_back(row[key]);
    return keys;
  }

  Chain chain_;
};

TEST_F(QueryTest, MOD_TR_QRY_1_NarrowsTheFrameworksAndReadsAnyHeight) {
  chain_.Run(R"(
    eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: en, doc_url: https://e/en, doc_digest_sri: $SRI}
    eco AddGovernanceFrameworkDocument {tr_id: 1, version: 2, doc_language: fr, doc_url: https://e/fr, doc_digest_sri: $SRI})");
  EXPECT_EQ(Get("tr/v1/get/1")["versions"].array().size(), 2);
  EXPECT_EQ(Get("tr/v1/get/1", /*back=*/2)["versions"].array().size(), 1);
  EXPECT_EQ(Get("tr/v1/get/1?active_gf_only=true")["versions"].array().size(), 1);
  std::vector<std::string> urls;
  const json::Value french = Get("tr/v1/get/1?preferred_language=fr");
  for (const json::Value& version : french["versions"].array()) {
    for (const json::Value& document : version["documents"].array())
      urls.push_back(document["url"].string());
  }
  EXPECT_THAT(urls, ElementsAre("https://e/1", "https://e/fr"));
  EXPECT_EQ(Reply("tr/v1/get/2").status, 404);
  EXPECT_EQ(Reply("tr/v1/get/x").status, 400);
}

TEST_F(QueryTest, MOD_TR_QRY_2_AscendsByModified) {
  chain_.Run(R"(
    agent CreateTrustRegistry {did: did:web:a, language: en, doc_url: https://a, doc_digest_sri: $SRI}
    eco UpdateTrustRegistry {id: 1, did: did:web:b})");
  EXPECT_THAT(Listed("tr/v1/list"), ElementsAre(2, 1));
  EXPECT_THAT(Listed("tr/v1/list?response_max_size=1"), ElementsAre(2));
  EXPECT_THAT(Listed("tr/v1/list?modified_after=" + Get("tr/v1/get/2")["modified"].string()),
              ElementsAre(1));
  EXPECT_THAT(Listed("tr/v1/list?controller=" + AccountOf("agent")), ElementsAre(2));
  for (const char* query :
       {"response_max_size=0", "response_max_size=1025", "modified_after=x", "active_gf_only=1"}) {
    EXPECT_EQ(Reply(fmt::format("tr/v1/list?{}", query)).status, 400) << query;
  }
}

TEST_F(QueryTest, MOD_CS_QRY_1_2_3_ListGetAndRenderSchemas) {
  chain_.Run("eco ArchiveCredentialSchema {id: 1, archive: true}");
  EXPECT_THAT(Listed("cs/v1/list?tr_id=1"), ElementsAre(2, 3, 1));
  EXPECT_THAT(Listed("cs/v1/list?only_active=true"), ElementsAre(2, 3));
  EXPECT_THAT(Listed("cs/v1/list?issuer_perm_management_mode=OPEN"), ElementsAre(2));
  EXPECT_THAT(Listed("cs/v1/list?verifier_perm_management_mode=ECOSYSTEM"), ElementsAre(3));
  EXPECT_EQ(Get("cs/v1/get/1")["issuer_validation_validity_period"], 365);
  EXPECT_EQ(Reply("cs/v1/js/1").content_type, "application/schema+json");
  EXPECT_EQ(Reply("cs/v1/js/1").body, Get("cs/v1/get/1")["json_schema"].string());
}

TEST_F(QueryTest, MOD_PERM_QRY_1_2_ListAndGetPermissions) {
  chain_.Run(R"(
    wait 1d
    eco SlashPermissionTrustDeposit {id: 3, amount: 1}
    eco SlashPermissionTrustDeposit {id: 6, amount: 1}
    eco RepayPermissionSlashedTrustDeposit {id: 6})");
  EXPECT_THAT(Listed("perm/v1/list?schema_id=2"), ElementsAre(7, 8));
  EXPECT_THAT(Listed("perm/v1/list?perm_id=2"), ElementsAre(9, 3));
  EXPECT_THAT(Listed("perm/v1/list?type=ISSUER&only_valid=true"), ElementsAre(8));
  EXPECT_THAT(Listed("perm/v1/list?type=ISSUER&only_valid=true&when=2023-11-15T00:00:00Z"),
              ElementsAre(8, 3));
  EXPECT_THAT(Listed("perm/v1/list?only_slashed=true"), ElementsAre(3, 6));
  EXPECT_THAT(Listed("perm/v1/list?only_repaid=true"), ElementsAre(6));
  EXPECT_THAT(Listed("perm/v1/list?vp_state=PENDING"), ElementsAre(9));
  EXPECT_THAT(Listed("perm/v1/list?country=DE&did=did:web:verifier"), IsEmpty());
  EXPECT_THAT(Listed("perm/v1/list?grantee=" + AccountOf("grantor")), ElementsAre(2, 4));
  EXPECT_EQ(Get("perm/v1/get/9")["vp_current_fees"], 5 * kToken);
  EXPECT_EQ(Get("perm/v1/get/3")["slashed_by"], AccountOf("eco"));
  EXPECT_EQ(Reply("perm/v1/list?type=KING").status, 400);
}

TEST_F(QueryTest, MOD_PERM_QRY_3_FindsByDidCountryAndTime) {
  const std::string find = "perm/v1/find_with_did?schema_id=1";
  const std::string verifier = find + "&type=VERIFIER&did=did:web:verifier";
  EXPECT_THAT(Listed(verifier), IsEmpty());
  EXPECT_THAT(Listed(verifier + "&country=FR"), ElementsAre(5));
  const std::string issuer = find + "&type=ISSUER&did=did:web:issuer";
  chain_.Run("wait 300d");
  EXPECT_THAT(Listed(issuer + "&country=FR"), ElementsAre(3));
  EXPECT_THAT(Listed(issuer + "&when=2024-01-01T00:00:00Z"), ElementsAre(3));
  EXPECT_THAT(Listed(issuer + "&when=2025-01-01T00:00:00Z"), IsEmpty());
  EXPECT_EQ(Reply(find).status, 400);
  EXPECT_EQ(Reply("perm/v1/find_with_did?schema_id=9&type=ISSUER&did=did:web:a").status, 404);
}

TEST_F(QueryTest, MOD_PERM_QRY_4_FindsBeneficiaries) {
  const std::string both = "perm/v1/beneficiaries?issuer_perm_id=3&verifier_perm_id=5";
  EXPECT_THAT(Listed("perm/v1/beneficiaries?issuer_perm_id=3"), ElementsAre(2, 1));
  EXPECT_THAT(Listed("perm/v1/beneficiaries?verifier_perm_id=5"), ElementsAre(4, 1));
  EXPECT_THAT(Listed(both), ElementsAre(3, 2, 4, 1));
  chain_.Run("eco RevokePermission {id: 2}");
  EXPECT_THAT(Listed(both), ElementsAre(3, 4, 1));
  EXPECT_EQ(Reply("perm/v1/beneficiaries").status, 400);
  EXPECT_EQ(Reply("perm/v1/beneficiaries?issuer_perm_id=9").status, 400);
}

TEST_F(QueryTest, MOD_PERM_QRY_5_7_GetAndListSessions) {
  chain_.Run(
      "issuer CreateOrUpdatePermissionSession {id: $UUID, issuer_perm_id: 3, agent_perm_id: 8, "
      "wallet_agent_perm_id: 8}");
  const json::Value id = Listed("perm/v1/list_sessions").at(0);
  EXPECT_EQ(Get("perm/v1/get_session/" + id.string())["id"], id);
  EXPECT_EQ(Reply("perm/v1/get_session/" + id.string(), /*back=*/1).status, 404);
}

TEST_F(QueryTest, MOD_DD_QRY_1_2_ListAndGetDids) {
  chain_.Run("agent AddDID {did: did:web:long, years: 2}\nwait 370d");
  EXPECT_THAT(Listed("dd/v1/list?expired=true", "did"), ElementsAre("did:web:listed"));
  EXPECT_THAT(Listed("dd/v1/list?over_grace=true", "did"), IsEmpty());
  EXPECT_THAT(Listed("dd/v1/list?account=" + AccountOf("agent"), "did"),
              ElementsAre("did:web:long"));
  chain_.Run("wait 30d");
  EXPECT_THAT(Listed("dd/v1/list?over_grace=true", "did"), ElementsAre("did:web:listed"));
  chain_.Run("eco RemoveDID {did: did:web:listed}");
  EXPECT_THAT(Listed("dd/v1/list", "did"), ElementsAre("did:web:long"));
  EXPECT_EQ(Reply("dd/v1/get/did:web:listed").status, 404);
  EXPECT_EQ(Get("dd/v1/get/did:web:listed", /*back=*/1)["deposit"], 5 * kToken);
  EXPECT_EQ(Get("td/v1/get/" + AccountOf("eco"))["claimable"], 5 * kToken);
}

TEST_F(QueryTest, EveryParameterIsListedUnderItsModule) {
  chain_.Run("governance UpdateTdParams {trust_deposit_max_yield_rate: 0.05}");
  size_t count = 0;
  for (const char* module : {"tr", "cs", "perm", "dd", "td", "bank"}) {
    count += Get(fmt::format("{}/v1/params", module)).object().size();
  }
  EXPECT_EQ(count, chain_.rows().parameters.size());
  EXPECT_EQ(Get("td/v1/params")["trust_deposit_max_yield_rate"], 0.05);
  EXPECT_EQ(Get("td/v1/params", /*back=*/1)["trust_deposit_max_yield_rate"], 0.2);
}

}  // namespace
}  // namespace vtr::sandbox::vpr
