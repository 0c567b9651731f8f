#include "lib/base/text.h"
#include "tests/harness/fresh_sync.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using sandbox::Notice;
using testing::IsEmpty;

class ReconciliationTest : public SystemTest {
 protected:
  ReconciliationTest() {
    ledger_.Put(ledger::DirectoryEntry{.did = listed_.did(), .controller = listed_.account()});
    resolver_.Configure(
        {{"RECONCILE_INTERVAL", "200ms"}, {"METRICS_PORT", ingestor_.port().number()}});
  }

  void Start() {
    network_.Commit(/*empty_blocks=*/1);
    resolver_.Launch(Service::kIngestor);
    resolver_.Configure({{"METRICS_PORT", ""}});
    for (const Service service : {Service::kDereferencer, Service::kEvaluator, Service::kGateway}) {
      resolver_.Launch(service);
    }
    resolver_.AwaitSync();
  }

  int64_t Reconciliations() {
    const json::Value page = ingestor_.Get("/metrics").body;
    int64_t count = 0;
    for (const std::string_view line : Split(page.string(), '\n')) {
      if (!line.starts_with("vtr_reconciliations_total")) continue;
      count += ParseInt(line.substr(line.rfind(' ') + 1)).value();
    }
    return count;
  }

  // Until one has run from start to end, whatever its outcome.
  void AwaitReconciliation() {
    const int64_t so_far = Reconciliations();
    resolver_.Await("a reconciliation", [&] { return Reconciliations() >= so_far + 3; });
  }

  store::Revision Head() {
    return Must(store::ReadHead(resolver_.database().connection())).revision;
  }

  Api ingestor_;
  sandbox::Ledger& ledger_ = network_.ledger();
  Actor& shop_ = network_.AddActor("shop");
  sandbox::Grant grant_ = network_.Equip(shop_);
  Actor& listed_ = network_.AddActor("listed");
};

TEST_F(ReconciliationTest, AMirrorThatIsRightIsLeftAlone) {
  Start();
  const store::Revision head = Head();
  web_.ResetHits();
  AwaitReconciliation();

  EXPECT_EQ(Head(), head);
  EXPECT_THAT(web_.AllHits(), IsEmpty());
}

TEST_F(ReconciliationTest, WhatNoBlockReportedIsRepairedAtTheSameHeight) {
  Start();
  const ledger::Height old_block = ledger_.height();
  resolver_.AwaitHeight(network_.Commit(/*empty_blocks=*/5));

  const Actor& newcomer = network_.AddService("newcomer");
  grant_.Revoke(network_.Day(-100));
  network_.Deposit(shop_, 777);
  network_.Unlist(listed_);
  ledger_.Amend(old_block, Notice::kNone);

  resolver_.AwaitVerdict(newcomer.did(), "TRUSTED");
  resolver_.AwaitVerdict(shop_.did(), "UNTRUSTED");
  resolver_.AwaitVerdict(listed_.did(), "404");
  AwaitReconciliation();
  EXPECT_EQ(resolver_.Health()["lastProcessedBlock"].integer(), ledger_.height());
  FreshSync fresh(network_, {shop_.did(), newcomer.did(), listed_.did()});
  EXPECT_THAT(fresh.Compare(resolver_, resolver_.database().connection()), IsEmpty());
}

TEST_F(ReconciliationTest, ASlashAddedLateToAnOldBlockTakesEffect) {
  Start();
  const ledger::Height old_block = ledger_.height();
  resolver_.AwaitHeight(network_.Commit(/*empty_blocks=*/5));

  network_.SlashAccount(shop_, network_.Day(-100));
  ledger_.Amend(old_block, Notice::kListed);
  resolver_.AwaitVerdict(shop_.did(), "UNTRUSTED");
}

TEST_F(ReconciliationTest, AnIndexerThatHasLostItsRowsDeletesNothing) {
  Start();
  const store::Revision head = Head();

  network_.indexer().Distort({.lost = [](std::string_view) { return true; }});
  AwaitReconciliation();
  for (const ledger::Height height : {0, 1, 2}) {
    network_.indexer().LimitHeight(height);
    AwaitReconciliation();
  }
  EXPECT_EQ(Head(), head);

  network_.indexer().Distort({});
  network_.indexer().LimitHeight(std::nullopt);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(shop_), "TRUSTED");
  EXPECT_EQ(VerdictOf(listed_), "UNTRUSTED");
}

TEST_F(ReconciliationTest, AFallbackThatIsBehindUndoesNothing) {
  sandbox::Indexer& fallback = network_.AddFallback();
  Start();
  fallback.LimitHeight(ledger_.height());
  const Actor& newcomer = network_.AddService("newcomer");
  grant_.Revoke(network_.Day(-100));
  resolver_.Advance();
  const store::Revision head = Head();

  network_.indexer().faults().Set("", {.status = 503});
  AwaitReconciliation();
  EXPECT_EQ(Head(), head);
  EXPECT_EQ(VerdictOf(newcomer), "TRUSTED");
  EXPECT_EQ(VerdictOf(shop_), "UNTRUSTED");
}

TEST_F(ReconciliationTest, AnIndexerThatMissedARevocationDoesNotUndoIt) {
  const ledger::Permission standing = grant_.row();
  grant_.Revoke(network_.Day(-100));
  Start();

  ledger_.Put(standing);
  ledger_.Amend(ledger_.height(), Notice::kNone);
  AwaitReconciliation();
  EXPECT_EQ(VerdictOf(shop_), "UNTRUSTED");
}

TEST_F(ReconciliationTest, ARevocationIsNotMovedPastTheIssuance) {
  grant_.Revoke(network_.Day(-100));
  Start();

  grant_.Edit([&](ledger::Permission& row) { row.revoked = network_.Day(0); });
  ledger_.Amend(ledger_.height(), Notice::kNone);
  AwaitReconciliation();
  EXPECT_EQ(VerdictOf(shop_), "UNTRUSTED");
}

TEST_F(ReconciliationTest, AnEndDateIsNotTakenAway) {
  ledger::Permission row = grant_.row();
  row.effective_until = network_.Day(-100);
  ledger_.Put(row);
  Start();

  row.effective_until.reset();
  ledger_.Put(row);
  ledger_.Amend(ledger_.height(), Notice::kNone);
  AwaitReconciliation();
  EXPECT_EQ(VerdictOf(shop_), "UNTRUSTED");
}

TEST_F(ReconciliationTest, ASlashIsTakenFromAnIndexerThatMissedTheRevocation) {
  ledger::Permission slashed = grant_.row();
  grant_.Revoke(network_.Day(0));
  Start();
  EXPECT_EQ(VerdictOf(shop_), "TRUSTED");

  slashed.slashed = network_.Day(-100);
  ledger_.Put(slashed);
  ledger_.Amend(ledger_.height(), Notice::kNone);
  resolver_.AwaitVerdict(shop_.did(), "UNTRUSTED");
}

}  // namespace
}  // namespace vtr::test
