// What the REST API says as time passes, settings change and registries come and go.

#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::AnyOf;
using testing::Contains;
using testing::Each;
using testing::ElementsAre;
using testing::Field;
using testing::IsEmpty;

absl::Time TimeOf(const json::Value& text) { return ParseTime(text.string()).value(); }

Query At(ledger::Height height) { return {{"at", std::to_string(height)}}; }
Query At(absl::Time time) { return {{"at", vtr::FormatTime(time)}}; }

using ClockTest = SystemTest;

TEST_F(ClockTest, AVerdictIsRenewedAtTrustTtlWithoutFetching) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start({{"TRUST_TTL", "500ms"}});
  const json::Value first = resolver_.Resolve(shop.did());
  web_.ResetHits();

  json::Value later;
  resolver_.Await("a renewal", [&] {
    later = resolver_.Resolve(shop.did());
    return TimeOf(later["evaluatedAt"]) > TimeOf(first["expiresAt"]);
  });
  EXPECT_EQ(TimeOf(later["expiresAt"]) - TimeOf(later["evaluatedAt"]), absl::Milliseconds(500));
  EXPECT_THAT(web_.AllHits(), IsEmpty());
}

TEST_F(ClockTest, AVerdictPastItsTimeIsServedAsStale) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start({{"TRUST_TTL", "500ms"}});
  const auto is_stale = [&] { return resolver_.Resolve(shop.did())["stale"].is_true(); };

  resolver_.Kill(Service::kIngestor);
  resolver_.Await("staleness", is_stale);
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");

  resolver_.Configure({{"TRUST_TTL", "1h"}});
  resolver_.Launch(Service::kIngestor);
  resolver_.Await("a renewal", [&] { return !is_stale(); });
}

TEST_F(ClockTest, ExpiresAtFollowsTheIssuersBehindAService) {
  const sandbox::Schema& organization = network_.ecs().organization;
  Actor& notary = network_.AddService("notary");
  network_.Permit(organization, notary);
  Actor& parent = network_.AddService("parent", {.operator_issuer = &notary});
  const Actor& child = network_.AddService("child", {.service_issuer = &parent});
  const auto renew_notary_until = [&](absl::Time end) {
    notary.Present("organization",
                   network_.registrar().Issue(
                       organization, notary,
                       {.claims = sandbox::OrganizationClaims("notary"), .expires = end}));
    network_.Touch(notary);
    resolver_.Advance();
  };
  const auto expires_at = [&] { return TimeOf(resolver_.Resolve(child.did())["expiresAt"]); };
  resolver_.Start({{"TRUST_TTL", "10d"}});

  renew_notary_until(network_.Day(2));
  EXPECT_EQ(expires_at(), network_.Day(2));
  renew_notary_until(network_.Day(5));
  EXPECT_EQ(expires_at(), network_.Day(5));

  renew_notary_until(Now() + absl::Seconds(1));
  web_.ResetHits();
  resolver_.AwaitVerdict(child.did(), "UNTRUSTED");
  EXPECT_THAT(ErrorCodesOf(notary), ElementsAre("EXPIRED"));
  EXPECT_THAT(web_.AllHits(), IsEmpty());
}

using HistoryTest = SystemTest;

TEST_F(HistoryTest, AHeightReadsItsLastRevisionAndATimeTheOneThen) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const json::Value organization = shop.Presented("organization");
  const ledger::Height trusted = network_.ledger().height();
  const absl::Time trusted_at = Now();

  const ledger::Height refreshed = resolver_.Advance();
  shop.WithdrawOrganization();
  resolver_.Refresh(shop.did());
  const absl::Time refreshed_at = Now();
  resolver_.AwaitHeight(network_.Commit(/*empty_blocks=*/10));

  shop.Present("organization", organization);
  network_.Touch(shop);
  const Actor& newcomer = network_.AddService("newcomer");
  const ledger::Height mended = resolver_.Advance();

  EXPECT_EQ(resolver_.Verdict(shop.did(), At(trusted)), "TRUSTED");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(trusted_at)), "TRUSTED");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(refreshed)), "UNTRUSTED");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(refreshed_at)), "UNTRUSTED");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(mended - 1)), "UNTRUSTED");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(mended)), "TRUSTED");
  EXPECT_EQ(resolver_.Verdict(newcomer.did(), At(mended - 1)), "404");

  constexpr std::string_view kHeader = "X-Evaluated-At-Block";
  EXPECT_EQ(resolver_.TryResolve(shop.did()).header(kHeader), std::to_string(mended));
  EXPECT_EQ(resolver_.TryResolve(shop.did(), At(trusted)).header(kHeader), std::to_string(trusted));
}

TEST_F(HistoryTest, TheFutureIs409AndWhatIsNotKeptIs410) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const ledger::Height first = network_.ledger().height();
  network_.Touch(shop);
  const ledger::Height last = resolver_.Advance();

  EXPECT_EQ(resolver_.Verdict(shop.did(), At(last + 1)), "409");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(network_.Day(1))), "409");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(1)), "410");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(network_.Day(-1))), "410");
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(first)), "TRUSTED");

  resolver_.Restart({{"HISTORY_RETENTION", "0"}});
  const Reply gone = resolver_.TryResolve(shop.did(), At(first));
  EXPECT_EQ(gone.status, 410);
  EXPECT_TRUE(gone.body["error"].is_string() && gone.body["message"].is_string());
  EXPECT_EQ(resolver_.Verdict(shop.did(), At(last)), "TRUSTED");
}

using RefreshTest = SystemTest;

TEST_F(RefreshTest, AFloodOfRequestsIsRefusedWith429) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const auto request = [&](json::Value did) {
    return resolver_.StartPost("/v1/trust/refresh", json::Object{{"did", std::move(did)}});
  };
  EXPECT_EQ(request("shop").get().status, 400);

  std::vector<std::future<Reply>> replies(60);
  for (auto& reply : replies) reply = request(shop.did());
  std::vector<int> statuses;
  for (auto& reply : replies) statuses.push_back(reply.get().status);
  EXPECT_THAT(statuses, Each(AnyOf(200, 429)));
  EXPECT_THAT(statuses, Contains(200));
  EXPECT_THAT(statuses, Contains(429));
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
}

TEST_F(RefreshTest, ARequestOutlivesTheIngestorThatHeardIt) {
  Actor& shop = network_.AddService("shop");
  resolver_.Start();
  shop.WithdrawOrganization();
  web_.ResetHits();
  web_.faults().Set(shop.document_url(), {.delay = absl::Hours(1), .times = 1});
  auto reply = resolver_.StartPost("/v1/trust/refresh", json::Object{{"did", shop.did()}});
  resolver_.Await("the fetch", [&] { return web_.hits(shop.document_url()) == 1; });

  resolver_.Kill(Service::kIngestor);
  resolver_.Launch(Service::kIngestor);
  EXPECT_EQ(reply.get().status, 200);
  EXPECT_EQ(VerdictOf(shop), "UNTRUSTED");
}

using TrustSettingsTest = SystemTest;

TEST_F(TrustSettingsTest, AChangeRecomputesVerdictsWithoutFetching) {
  Actor& former = network_.AddService("former");
  network_.Permit(network_.ecs().organization, former).Revoke(network_.Day(-1));
  const Actor& client = network_.AddService("client", {.operator_issuer = &former});
  const Actor& legacy = network_.AddService(
      "legacy", {.operator_credential = {.suite = sandbox::Suite::kEd25519Signature2018,
                                         .model = sandbox::DataModel::kV1Legacy},
                 .operator_presentation = {.suite = sandbox::Suite::kEddsaJcs}});
  const sandbox::Ecs& rival = network_.AddEcs("rival", {.recognised = false});
  const Actor& outsider = network_.AddService("outsider", {.ecs = &rival});
  const auto verdicts = [&] {
    return std::vector{VerdictOf(client), VerdictOf(legacy), VerdictOf(outsider)};
  };
  resolver_.Start();
  EXPECT_THAT(verdicts(), ElementsAre("TRUSTED", "TRUSTED", "UNTRUSTED"));
  web_.ResetHits();

  resolver_.Restart({{"REVOKED_ISSUER_CREDENTIALS", "reject"}});
  EXPECT_THAT(verdicts(), ElementsAre("UNTRUSTED", "TRUSTED", "UNTRUSTED"));
  resolver_.Restart({{"REVOKED_ISSUER_CREDENTIALS", ""}, {"UNSIGNED_CLAIMS", "reject"}});
  EXPECT_THAT(verdicts(), ElementsAre("TRUSTED", "UNTRUSTED", "UNTRUSTED"));
  resolver_.Restart({{"ECS_ECOSYSTEM_DIDS", rival.ecosystem.did()}});
  EXPECT_THAT(verdicts(), ElementsAre("UNTRUSTED", "UNTRUSTED", "TRUSTED"));
  EXPECT_THAT(web_.AllHits(), IsEmpty());
}

// A second registry, and a service on each of the two and one that needs both.
class RegistriesTest : public SystemTest {
 protected:
  json::Object EntryOf(const sandbox::Ledger& ledger) {
    return {{"id", ledger.id()},
            {"baseUrls", json::Array{network_.indexer(&ledger).url()}},
            {"production", ledger.production()}};
  }

  static Environment Following(const json::Array& entries) {
    return {{"VPR_REGISTRIES", json::Write(entries)}};
  }

  sandbox::Ledger& main_ = network_.ledger();
  sandbox::Ledger& test_ = network_.AddRegistry("vna-test-1", /*production=*/false);
  const sandbox::Ecs& test_ecs_ = network_.AddEcs("test-ecs", {.ledger = &test_});
  const Actor& on_main_ = network_.AddService("on-main");
  const Actor& on_test_ = network_.AddService("on-test", {.ecs = &test_ecs_});
  const Actor& on_both_ = network_.AddService(
      "on-both",
      {.operator_issuer = test_ecs_.registrar, .operator_schema = &test_ecs_.organization});
};

TEST_F(RegistriesTest, OneCanBeAddedRemovedAndAddedAgain) {
  network_.Touch(on_main_, &test_);
  const Environment alone = Following({EntryOf(main_)});
  const Environment both = Following({EntryOf(main_), EntryOf(test_)});
  const auto expect_only_main = [&] {
    EXPECT_EQ(VerdictOf(on_main_), "TRUSTED");
    EXPECT_EQ(VerdictOf(on_test_), "404");
    EXPECT_THAT(ErrorCodesOf(on_both_), ElementsAre("REGISTRY_UNKNOWN"));
    EXPECT_THAT(resolver_.database().Rows<store::FrameworkRow>(),
                ElementsAre(Field(&store::FrameworkRow::registry, main_.id())));
    EXPECT_THAT(resolver_.database().Rows<ledger::Permission>(),
                Each(Field(&ledger::Permission::registry, main_.id())));
  };
  const auto expect_both = [&] {
    EXPECT_EQ(VerdictOf(on_test_), "TRUSTED");
    EXPECT_EQ(VerdictOf(on_both_), "TRUSTED");
    EXPECT_THAT(web_.AllHits(), Each(testing::Pair(testing::_, 1)));
  };

  resolver_.Start(alone);
  expect_only_main();
  resolver_.Restart(both);
  expect_both();
  const ledger::Height with_both = resolver_.Advance();
  resolver_.Advance();
  resolver_.Restart(alone);
  expect_only_main();
  EXPECT_EQ(resolver_.Verdict(on_test_.did(), At(with_both)), "TRUSTED");
  resolver_.Restart(both);
  expect_both();
}

TEST_F(RegistriesTest, AnUnreachableOneHoldsUpNeitherReadinessNorBlocks) {
  network_.indexer(&test_).faults().Set("", {.status = 503});
  test_.Commit();
  network_.Commit();
  for (const Service service : kServices) resolver_.Launch(service);
  resolver_.Await("readiness", [&] { return resolver_.IsReady(); });
  const Actor& newcomer = network_.AddService("newcomer");
  resolver_.AwaitHeight(network_.Commit());
  EXPECT_EQ(VerdictOf(newcomer), "TRUSTED");
  EXPECT_EQ(VerdictOf(on_both_), "UNTRUSTED");
  EXPECT_EQ(resolver_.Health()["status"], "degraded");

  network_.indexer(&test_).faults().ClearAll();
  resolver_.AwaitSync();
  EXPECT_EQ(VerdictOf(on_both_), "TRUSTED");
  resolver_.Await("good health", [&] { return resolver_.Health()["status"] == "ok"; });
}

TEST_F(RegistriesTest, NothingIsReadyBeforeThePrimaryOne) {
  network_.indexer().faults().Set("", {.status = 503});
  network_.Commit();
  for (const Service service : kServices) resolver_.Launch(service);
  resolver_.Await("news of both Indexers", [&] {
    const json::Array registries = resolver_.Health()["registries"].array();
    return registries.size() == 2 && registries[0]["reachable"] == false &&
           registries[1]["indexerBlockHeight"] == test_.height();
  });
  EXPECT_EQ(resolver_.Get("/v1/health").status, 200);
  EXPECT_EQ(resolver_.Get("/v1/health/ready").status, 503);
  EXPECT_EQ(VerdictOf(on_test_), "503");

  network_.indexer().faults().ClearAll();
  resolver_.AwaitSync();
  EXPECT_EQ(VerdictOf(on_both_), "TRUSTED");
}

TEST_F(RegistriesTest, IndexerApiMarksThePrimaryOne) {
  test_.Commit(/*empty_blocks=*/1000);
  resolver_.Start({{"INDEXER_API", network_.indexer(&test_).url()}});
  EXPECT_EQ(resolver_.Health()["lastProcessedBlock"], test_.height());

  resolver_.Restart({{"INDEXER_API", ""}});
  EXPECT_EQ(resolver_.Health()["lastProcessedBlock"], main_.height());
  EXPECT_LE(resolver_.Resolve(on_both_.did())["evaluatedAtBlock"].integer(), main_.height());
  EXPECT_EQ(resolver_.Verdict(on_both_.did(), At(main_.height())), "TRUSTED");
}

TEST_F(RegistriesTest, IndexerApiAloneIsOneRegistryOutsideProduction) {
  resolver_.Start({{"VPR_REGISTRIES", ""}, {"INDEXER_API", network_.indexer().url() + "/verana"}});
  EXPECT_THAT(Pluck(resolver_.Health()["registries"], "id"), ElementsAre(main_.id()));
  const json::Value answer = resolver_.Resolve(on_main_.did());
  EXPECT_EQ(answer["trustStatus"], "TRUSTED");
  EXPECT_EQ(answer["production"], false);
  EXPECT_EQ(VerdictOf(on_test_), "404");

  // The id is then the one that the database remembers.
  network_.indexer().faults().Set("", {.status = 503});
  resolver_.Stop(Service::kIngestor);
  resolver_.Launch(Service::kIngestor);
  resolver_.Refresh(on_main_.did());
  EXPECT_EQ(VerdictOf(on_main_), "TRUSTED");
}

TEST_F(RegistriesTest, ALaterBaseUrlIsAFallback) {
  const ReservedPort closed;
  json::Object entry = EntryOf(main_);
  entry.Set("baseUrls", json::Array{closed.url(), network_.indexer().url()});
  resolver_.Start(Following({entry}));
  EXPECT_EQ(VerdictOf(on_main_), "TRUSTED");
}

TEST_F(RegistriesTest, TheirWebSocketsWakeThePoller) {
  resolver_.Start({{"POLL_INTERVAL", "1d"}});
  const Actor& newcomer = network_.AddService("newcomer", {.ecs = &test_ecs_});
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(newcomer), "TRUSTED");
}

using HealthTest = SystemTest;

TEST_F(HealthTest, ShowsTheLagWhileABlockWaitsAndReadsDoNot) {
  const Actor& shop = network_.AddService("shop");
  resolver_.Start();
  const ledger::Height height = network_.ledger().height();

  resolver_.Signal(Service::kEvaluator, SIGSTOP);
  const Actor& newcomer = network_.AddService("newcomer");
  network_.Commit(/*empty_blocks=*/4);
  resolver_.Await("the lag", [&] { return resolver_.Health()["blockLag"] == 5; });
  const json::Value health = resolver_.Health();
  EXPECT_EQ(health["lastProcessedBlock"], height);
  EXPECT_EQ(health["indexerBlockHeight"], height + 5);
  EXPECT_EQ(health["postgresConnected"], true);
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
  EXPECT_EQ(VerdictOf(newcomer), "404");

  resolver_.Signal(Service::kEvaluator, SIGCONT);
  resolver_.AwaitSync();
  EXPECT_EQ(resolver_.Health()["blockLag"], 0);
  EXPECT_EQ(VerdictOf(newcomer), "TRUSTED");
}

}  // namespace
}  // namespace vtr::test
