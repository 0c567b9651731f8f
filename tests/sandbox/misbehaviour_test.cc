#include <gmock/gmock.h>

#include "sandbox/indexer_api.h"
#include "tests/support/results.h"

namespace vtr::sandbox {
namespace {

class MisbehaviourTest : public testing::Test {
 protected:
  void StageDeposit(int64_t amount) {
    ledger_.Put(ledger::TrustDeposit{.account = "verana1someone", .amount = amount});
  }

  int64_t DepositAt(Height height) {
    return ledger_.VersionAt<ledger::TrustDeposit>("verana1someone", height).value().row.amount;
  }

  http::Response Get(std::string path, const Distortion& distortion) {
    return AnswerAsIndexer(ledger_, ledger_.height(), {.method = "GET", .path = std::move(path)},
                           distortion);
  }

  Ledger ledger_{"test"};
};

TEST_F(MisbehaviourTest, AnAmendmentHoldsFromItsHeightUntilTheNextVersion) {
  StageDeposit(1);
  ASSERT_EQ(ledger_.Commit(/*empty_blocks=*/3), 5);
  StageDeposit(3);
  ledger_.Commit();
  StageDeposit(2);
  ledger_.Amend(4, Notice::kNone);

  EXPECT_THAT((std::vector{DepositAt(3), DepositAt(4), DepositAt(5), DepositAt(6)}),
              testing::ElementsAre(1, 2, 2, 3));
  EXPECT_EQ(ledger_.NextChangeAfter(2), 6);

  StageDeposit(2);
  ledger_.Amend(4, Notice::kListed);
  EXPECT_EQ(ledger_.NextChangeAfter(2), 4);
}

TEST_F(MisbehaviourTest, LostRowsAreNeitherListedNorFound) {
  for (int i = 0; i < 2; ++i) ledger_.Put(ledger::Permission{.schema_id = 1});
  ledger_.Commit();
  const Distortion distortion = {.lost = [](std::string_view row) { return row == "perm/1"; }};

  EXPECT_EQ(Get("/verana/perm/v1/get/1", distortion).status, 404);
  EXPECT_EQ(Get("/verana/perm/v1/get/2", distortion).status, 200);
  const json::Value list = test::Json(Get("/verana/perm/v1/list", distortion).body);
  EXPECT_EQ(list["permissions"].array().size(), 1);
}

TEST_F(MisbehaviourTest, AnIndexerMayClaimAnotherChain) {
  const json::Value version =
      test::Json(Get("/verana/indexer/v1/version", {.chain = "other"}).body);
  EXPECT_EQ(version["environment"]["network"]["chainId"], "other");
}

}  // namespace
}  // namespace vtr::sandbox
