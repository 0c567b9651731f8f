#include "lib/crypto/digest.h"
#include "lib/store/prune.h"
#include "tests/harness/fresh_sync.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::IsEmpty;

class PruningTest : public SystemTest {
 protected:
  store::Database& database() { return resolver_.database().connection(); }

  // Of every table, so that a new one cannot be forgotten.
  std::map<std::string, int64_t> RowCounts() {
    std::map<std::string, int64_t> counts;
    const auto tables =
        database().Query("SELECT tablename FROM pg_tables WHERE schemaname = 'vtr'");
    for (const std::string& table : Must(tables).Column<std::string>()) {
      counts[table] = Must(database().Query("SELECT count(*) FROM " + table)).Get<int64_t>(0, 0);
    }
    return counts;
  }

  void Rename(Actor& service, const std::string& name) {
    json::Value claims = service.Presented("service")["credentialSubject"];
    claims.Set("name", name);
    service.Present("service",
                    service.Issue(network_.ecs().service, service, {.claims = claims.object()}));
  }

  void ReplaceGovernance(const sandbox::Ecosystem& ecosystem, const std::string& text) {
    network_.ledger().Edit<ledger::TrustRegistry>(ecosystem.id, [&](ledger::TrustRegistry& row) {
      ledger::GovernanceDocument& document = row.versions[0].documents[0];
      web_.Put(document.url, text);
      document.digest_sri = crypto::Sri(crypto::HashAlgorithm::kSha384, text);
    });
  }

  json::Value Ask(const std::string& query) {
    return resolver_.Post("/graphql", json::Object{{"query", query}}).body;
  }
};

TEST_F(PruningTest, AfterMuchChurnNoTableIsLargerThanAtFirst) {
  Actor& shop = network_.AddService("shop");
  Actor& flicker = network_.AddService("flicker");
  const sandbox::Ecosystem guild = network_.AddEcosystem("guild", {.governance = "No rules."});
  const json::Value organization = flicker.Presented("organization");
  network_.Touch(shop);
  network_.Touch(flicker);
  resolver_.Start({{"HISTORY_RETENTION", "0"}, {"POLL_OBJECT_CACHING_RETRY_DAYS", "0"}});
  const auto at_first = RowCounts();

  for (int i = 0; i < 8; ++i) {
    Rename(shop, fmt::format("Shop {}", i));
    shop.Link("broken", shop.Url(fmt::format("missing-{}", i)));
    network_.Touch(shop);
    network_.Deposit(shop, 1);
    flicker.WithdrawOrganization();
    network_.Touch(flicker);
    ReplaceGovernance(guild, fmt::format("Rule number {}.", i));
    resolver_.Advance();

    shop.Withdraw("broken");
    flicker.Present("organization", organization);
    for (const Actor* actor : {&shop, &flicker}) resolver_.Refresh(actor->did());
    resolver_.AwaitHeight(network_.Commit(/*empty_blocks=*/100));
  }
  ASSERT_GT(RowCounts()["verdict"], at_first.at("verdict"));

  std::vector<std::string> larger;
  EXPECT_TRUE(Eventually([&] {
    larger.clear();
    for (const auto& [table, count] : RowCounts()) {
      // Besides the newest revision, the one that last changed the trust registry stays.
      if (count > at_first.at(table) + (table == "revision" ? 2 : 0)) larger.push_back(table);
    }
    return larger.empty();
  })) << testing::PrintToString(larger);

  FreshSync fresh(network_, {shop.did(), flicker.did()});
  resolver_.Stop(Service::kGateway);
  resolver_.Launch(Service::kGateway);
  resolver_.AwaitSync();
  EXPECT_THAT(fresh.Compare(resolver_, database()), IsEmpty());
}

TEST_F(PruningTest, StorageStaysLevelUnderEndlessRenewals) {
  network_.AddService("shop");
  resolver_.Start({{"HISTORY_RETENTION", "1s"}, {"TRUST_TTL", "250ms"}, {"CACHE_TTL", "250ms"}});
  const auto head = [&] { return Must(store::ReadHead(database())); };

  resolver_.Await("pruning", [&] { return head().oldest_revision > 10; });
  resolver_.Await("old revisions to go", [&] {
    const store::Head now = head();
    return RowCounts()["revision"] <= now.revision - 10;
  });
  EXPECT_EQ(VerdictOf(network_.actor("shop")), "TRUSTED");
}

TEST_F(PruningTest, PrunedHistoryIsGoneEvenToAGatewayThatWouldKeepItLonger) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start({{"HISTORY_RETENTION", "0"}});
  const ledger::Height trusted_at = network_.ledger().height();
  const std::string heights = "{ participants(first: 50) { edges { node { did blockHeight } } } }";
  const json::Value before = Ask(heights);
  ASSERT_FALSE(before["data"]["participants"]["edges"].array().empty()) << json::Write(before);

  shop.WithdrawOrganization();
  network_.Touch(shop);
  const ledger::Height fell_at = resolver_.Advance();
  resolver_.Await("pruning", [&] {
    return Must(database().Query("SELECT FROM verdict WHERE rev_to < 1e18")).empty();
  });
  resolver_.Stop(Service::kGateway);
  resolver_.Configure({{"HISTORY_RETENTION", "30d"}});
  resolver_.Launch(Service::kGateway);
  resolver_.AwaitSync();

  EXPECT_EQ(resolver_.Verdict(shop.did(), {{"at", std::to_string(trusted_at)}}), "410");
  EXPECT_EQ(resolver_.Verdict(shop.did(), {{"at", std::to_string(fell_at)}}), "UNTRUSTED");
  EXPECT_EQ(Ask(heights)["data"], before["data"]);
}

TEST_F(PruningTest, HistoryWithinTheRetentionStays) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const ledger::Height trusted_at = network_.ledger().height();
  shop.WithdrawOrganization();
  network_.Touch(shop);
  resolver_.Advance();
  resolver_.Stop(Service::kIngestor);

  // A whole pass, as under a retention of an hour.
  Must(store::RaiseOldestRevision(database(), Now() - absl::Hours(1)));
  for (const store::Sweep& sweep : store::AllSweeps()) {
    for (store::SweepPosition position; !position.done;) Must(sweep.Step(database(), position, 2));
  }
  const json::Value past = resolver_.Resolve(shop.did(), {{"at", std::to_string(trusted_at)}});
  EXPECT_EQ(past["trustStatus"].string(), "TRUSTED");
  EXPECT_EQ(past["credentials"].array().size(), 2);
}

}  // namespace
}  // namespace vtr::test
