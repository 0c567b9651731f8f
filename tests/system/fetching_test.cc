// Which DIDs are tracked, and when their documents are fetched.

#include "lib/crypto/digest.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Pair;

class FetchingTest : public SystemTest {
 protected:
  static inline const sandbox::Fault kHang = {.delay = absl::Hours(1)};

  // One request for its document and for each presentation that this links.
  static Hits OwnDocumentsOf(const Actor& actor) {
    Hits hits = {{actor.document_url(), 1}};
    const json::Value document = actor.Document();
    for (const std::string& url : Pluck(document["service"], "serviceEndpoint")) hits[url] = 1;
    return hits;
  }

  // Lists mirrors of the actor's Organization presentation after it, each on a host of its own.
  // Returns all the endpoints.
  std::vector<std::string> AddMirrors(Actor& actor, int count) {
    std::vector<std::string> urls = {actor.PresentationUrl("organization")};
    for (int i = 1; i <= count; ++i) {
      const std::string host = web_.HostOf(fmt::format("{}-mirror-{}", actor.name(), i));
      urls.push_back(fmt::format("https://{}/organization.json", host));
      web_.Put(urls.back(), web_.Find(urls[0]).value());
    }
    ListEndpoints(actor, urls);
    return urls;
  }

  // Gives the presentation that is linked at `urls[0]` all these endpoints.
  static void ListEndpoints(Actor& actor, const std::vector<std::string>& urls) {
    actor.EditDocument([urls](json::Value& document) {
      for (json::Value& service : document.mutable_object().Find("service")->mutable_array()) {
        if (service["serviceEndpoint"] != urls[0]) continue;
        service.Set("serviceEndpoint", json::Array(urls.begin(), urls.end()));
      }
    });
  }

  // Lets time pass, as the resolver's own timers count it. CACHE_TTL must be short.
  void AwaitTimerFetches() {
    const std::string url = network_.registrar().document_url();
    const int64_t enough = web_.hits(url) + 3;
    resolver_.Await("timer fetches", [&] { return web_.hits(url) >= enough; });
  }
};

TEST_F(FetchingTest, ADidIsTrackedUntilItLosesItsLastReason) {
  sandbox::Ledger& other = network_.AddRegistry("vna-other-1", /*production=*/false);
  const Actor& listed = network_.AddActor("listed");
  network_.Touch(listed);
  network_.Touch(listed, &other);
  const Actor& revoked = network_.AddActor("revoked");
  network_.Permit(network_.ecs().persona, revoked).Revoke(network_.Day(-1));
  const sandbox::Ecosystem guild = network_.AddEcosystem("guild");
  resolver_.Start();
  EXPECT_EQ(VerdictOf(revoked), "UNTRUSTED");
  EXPECT_EQ(VerdictOf(*guild.actor), "UNTRUSTED");

  network_.Unlist(listed);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(listed), "UNTRUSTED");

  network_.Unlist(listed, &other);
  network_.ledger().Edit<ledger::TrustRegistry>(guild.id,
                                                [&](auto& row) { row.did = revoked.did(); });
  EXPECT_EQ(HitsOfNextBlock().count(listed.document_url()), 0);
  EXPECT_EQ(VerdictOf(listed), "404");
  EXPECT_EQ(VerdictOf(*guild.actor), "404");
}

TEST_F(FetchingTest, AnIssuerIsNotFetchedUntilItHasAPermission) {
  Actor& outsider = network_.AddActor("outsider");
  const Actor& shop = network_.AddService("shop", {.operator_issuer = &outsider});
  resolver_.Start();
  resolver_.Refresh(shop.did());
  EXPECT_THAT(ErrorCodesOf(shop), ElementsAre("ISSUER_NOT_AUTHORIZED"));
  EXPECT_EQ(web_.hits(outsider.document_url()), 0);
  EXPECT_EQ(VerdictOf(outsider), "404");

  network_.Equip(outsider);
  network_.Permit(network_.ecs().organization, outsider);
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(outsider));
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
}

TEST_F(FetchingTest, TheLogOfADidWebsAliasIsFetchedButNotTracked) {
  Actor& shop = network_.AddActor("shop", {.method = did::Method::kWebvh, .alias = true});
  Actor& parent = network_.AddService("parent");
  network_.Equip(shop, {.service_issuer = &parent, .permission = {.did = shop.web_did()}});
  resolver_.Start();
  EXPECT_EQ(resolver_.Verdict(shop.web_did()), "TRUSTED");
  EXPECT_EQ(web_.hits(shop.document_url()), 1);
  EXPECT_EQ(VerdictOf(shop), "404");
}

TEST_F(FetchingTest, ALedgerChangeRefetchesOnlyTheDidsOwnDocuments) {
  sandbox::StatusList& list = network_.AddStatusList(network_.registrar());
  Actor& shop = network_.AddActor("shop");
  const sandbox::Grant grant =
      network_.Equip(shop, {.operator_credential = {.status = list.NewSlot()}});
  const sandbox::Ecosystem guild = network_.AddEcosystem("guild");
  const sandbox::Schema badge = network_.AddSchema(guild, sandbox::SchemaOf("Badge"));
  resolver_.Start();

  network_.Touch(shop);
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(shop));

  grant.Edit([&](auto& row) { row.effective_until = network_.Day(500); });
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(shop));

  network_.ledger().Edit<ledger::CredentialSchema>(
      badge.id, [](auto& row) { row.verifier_mode = "ECOSYSTEM"; });
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(*guild.actor));

  network_.ledger().Edit<ledger::TrustRegistry>(guild.id, [](auto& row) { row.aka = "Guild"; });
  Hits with_governance = OwnDocumentsOf(*guild.actor);
  with_governance[guild.governance_url] = 1;
  EXPECT_EQ(HitsOfNextBlock(), with_governance);
}

TEST_F(FetchingTest, ALedgerChangeRetriesWhatIsFailingOnceForAllWhoNeedIt) {
  sandbox::StatusList& list = network_.AddStatusList(network_.registrar());
  std::vector<const Actor*> shops;
  for (const char* name : {"first", "second", "untouched"}) {
    shops.push_back(
        &network_.AddService(name, {.operator_credential = {.status = list.NewSlot()}}));
  }
  web_.faults().Set(list.url(), {.status = 503});
  resolver_.Start();
  EXPECT_THAT(ErrorCodesOf(*shops[2]), ElementsAre("UNAVAILABLE"));

  web_.faults().ClearAll();
  network_.Touch(*shops[0]);
  network_.Touch(*shops[1]);
  EXPECT_THAT(HitsOfNextBlock(), Contains(Pair(list.url(), 1)));
  for (const Actor* shop : shops) EXPECT_EQ(VerdictOf(*shop), "TRUSTED") << shop->name();
}

// As when a did:webvh is made anew on the same host, and the ledger still names the old one.
TEST_F(FetchingTest, AnotherDidWithTheSameDocumentUrlHidesNoChange) {
  Actor& shop = network_.AddService("shop", {.actor = {.method = did::Method::kWebvh}});
  const std::string scid(Split(shop.did(), ':')[2]);
  const auto touch_with_namesakes = [&] {
    network_.Touch(shop);
    for (const char letter : {'1', 'z'}) {
      std::string did = shop.did();
      did.replace(did.find(scid) + scid.size() - 8, 8, 8, letter);
      network_.ledger().Put(ledger::DirectoryEntry{.did = did, .controller = shop.account()});
    }
  };
  touch_with_namesakes();
  resolver_.Start();
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");

  web_.Remove(shop.PresentationUrl("organization"));
  touch_with_namesakes();
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(shop));
  EXPECT_EQ(VerdictOf(shop), "UNTRUSTED");
}

TEST_F(FetchingTest, LinkingAnothersDocumentHidesNoChangeAndCrawlsNothing) {
  const Actor& shop = network_.AddService("shop");
  const Actor& unlisted = network_.AddService("unlisted", {.permission = {.did = shop.did()}});
  Actor& meddler = network_.AddActor("meddler");
  meddler.Link("shop", shop.document_url());
  meddler.Link("unlisted", unlisted.document_url());
  resolver_.Start();

  network_.Touch(meddler);
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(meddler));

  // While its document fails, the links of the last good copy are followed.
  web_.faults().Set(shop.document_url(), {.status = 503});
  web_.Remove(shop.PresentationUrl("organization"));
  network_.Touch(shop);
  EXPECT_EQ(HitsOfNextBlock(), OwnDocumentsOf(shop));
  EXPECT_EQ(VerdictOf(shop), "UNTRUSTED");
}

TEST_F(FetchingTest, AStatisticsUpdateIsMirroredAndFetchesNothing) {
  Actor& shop = network_.AddActor("shop");
  ledger::Permission permission = network_.Equip(shop).row();
  resolver_.Start();

  permission.issued = 7;
  network_.ledger().Put(permission, sandbox::Cause::kStatistics);
  EXPECT_THAT(HitsOfNextBlock(), IsEmpty());
  EXPECT_THAT(resolver_.database().Rows<ledger::Permission>(), Contains(permission));
}

TEST_F(FetchingTest, OnlyARefreshRefetchesStatusListsAndVtjscs) {
  sandbox::StatusList& list = network_.AddStatusList(network_.registrar());
  const sandbox::StatusSlot slot = list.NewSlot();
  const sandbox::Schema schema = network_.AddVtjsc(network_.ecs().organization, {.linked = false});
  const Actor& revoked = network_.AddService("revoked", {.operator_credential = {.status = slot}});
  const Actor& citing = network_.AddService("citing", {.operator_schema = &schema});
  const Actor& also_citing = network_.AddService("also-citing", {.operator_schema = &schema});
  resolver_.Start();

  list.Revoke(slot);
  web_.Put(schema.vtjsc_id, web_.Find(network_.ecs().organization.vtjsc_id).value());
  network_.Touch(revoked);
  network_.Touch(citing);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(revoked), "TRUSTED");
  EXPECT_EQ(VerdictOf(citing), "TRUSTED");

  resolver_.Refresh(revoked.did());
  EXPECT_THAT(ErrorCodesOf(revoked), ElementsAre("REVOKED"));
  resolver_.Refresh(citing.did());
  EXPECT_THAT(ErrorCodesOf(citing), ElementsAre("SCHEMA_CREDENTIAL_INVALID"));
  EXPECT_THAT(ErrorCodesOf(also_citing), ElementsAre("SCHEMA_CREDENTIAL_INVALID"));
}

TEST_F(FetchingTest, TimersRefetchStatusListsAndVtjscs) {
  sandbox::StatusList& list = network_.AddStatusList(network_.registrar());
  const sandbox::StatusSlot slot = list.NewSlot();
  const sandbox::Schema schema = network_.AddVtjsc(network_.ecs().organization, {.linked = false});
  const Actor& revoked = network_.AddService("revoked", {.operator_credential = {.status = slot}});
  const Actor& citing = network_.AddService("citing", {.operator_schema = &schema});
  resolver_.Start({{"CACHE_TTL", "100ms"}});
  AwaitTimerFetches();
  EXPECT_EQ(VerdictOf(revoked), "TRUSTED");
  EXPECT_EQ(VerdictOf(citing), "TRUSTED");

  list.Revoke(slot);
  web_.Remove(schema.vtjsc_id);
  resolver_.AwaitVerdict(revoked.did(), "UNTRUSTED");
  resolver_.AwaitVerdict(citing.did(), "UNTRUSTED");
}

TEST_F(FetchingTest, ARefreshTracksAnUnlistedDidForCacheTtl) {
  Actor& parent = network_.AddService("parent");
  Actor& stranger = network_.AddActor("stranger");
  stranger.Present("service", parent.Issue(network_.ecs().service, stranger,
                                           {.claims = sandbox::ServiceClaims("stranger")}));
  resolver_.Start();
  EXPECT_EQ(VerdictOf(stranger), "404");
  resolver_.Refresh(stranger.did());
  EXPECT_EQ(VerdictOf(stranger), "TRUSTED");

  parent.WithdrawOrganization();
  network_.Touch(parent);
  resolver_.Restart({{"CACHE_TTL", "100ms"}});
  EXPECT_EQ(VerdictOf(stranger), "UNTRUSTED");

  resolver_.Refresh(parent.did());
  resolver_.Refresh(stranger.did());
  resolver_.AwaitVerdict(stranger.did(), "404");
  EXPECT_EQ(VerdictOf(parent), "UNTRUSTED");
  AwaitTimerFetches();
  const int64_t hits = web_.hits(stranger.document_url());
  AwaitTimerFetches();
  EXPECT_EQ(web_.hits(stranger.document_url()), hits);
}

TEST_F(FetchingTest, OnlyAPassingFailureKeepsTheLastGoodCopy) {
  const ReservedPort closed;
  const std::string nowhere = fmt::format("https://127.0.0.1:{}/", closed.number());
  const std::vector<std::pair<sandbox::Fault, std::string>> cases = {
      {{.status = 408}, "TRUSTED"},   {{.status = 429}, "TRUSTED"},
      {{.status = 500}, "TRUSTED"},   {{.status = 302, .location = nowhere}, "TRUSTED"},
      {{.status = 403}, "UNTRUSTED"}, {{.status = 410}, "UNTRUSTED"}};
  const auto name_of = [](const sandbox::Fault& fault) { return fmt::format("s{}", fault.status); };
  for (const auto& [fault, verdict] : cases) network_.AddService(name_of(fault));
  resolver_.Start();

  for (const auto& [fault, verdict] : cases) {
    const Actor& shop = network_.actor(name_of(fault));
    web_.faults().Set(shop.PresentationUrl("organization"), fault);
    network_.Touch(shop);
    resolver_.Advance();
    EXPECT_EQ(VerdictOf(shop), verdict) << fault.status;
    EXPECT_THAT(FailingUrlsOf(shop), ElementsAre(shop.PresentationUrl("organization")));
  }
}

TEST_F(FetchingTest, AfterTheRetryWindowOnlyALedgerChangeOrARefreshRevives) {
  Actor& touched = network_.AddService("touched");
  const Actor& child = network_.AddService("child", {.service_issuer = &touched});
  const Actor& refreshed = network_.AddService("refreshed");
  const std::string urls[] = {touched.document_url(), refreshed.PresentationUrl("organization")};
  resolver_.Start({{"CACHE_TTL", "100ms"}, {"RETRY_INTERVAL", "100ms"}});

  web_.ResetHits();
  for (const std::string& url : urls) web_.faults().Set(url, {.status = 503});
  resolver_.Await("retries", [&] { return web_.hits(urls[0]) > 3 && web_.hits(urls[1]) > 3; });
  EXPECT_THAT(FailingUrlsOf(touched), ElementsAre(urls[0]));
  EXPECT_EQ(VerdictOf(child), "TRUSTED");
  EXPECT_EQ(VerdictOf(refreshed), "TRUSTED");

  resolver_.Restart({{"POLL_OBJECT_CACHING_RETRY_DAYS", "1s"}});
  resolver_.AwaitVerdict(child.did(), "UNTRUSTED");
  resolver_.AwaitVerdict(refreshed.did(), "UNTRUSTED");
  web_.faults().ClearAll();
  web_.ResetHits();
  AwaitTimerFetches();
  for (const std::string& url : urls) EXPECT_EQ(web_.hits(url), 0) << url;

  network_.Touch(touched);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(child), "TRUSTED");
  resolver_.Refresh(refreshed.did());
  EXPECT_EQ(VerdictOf(refreshed), "TRUSTED");
}

TEST_F(FetchingTest, ALastingFailureIsRetriedAfterRetryIntervalWhateverCacheTtlIs) {
  const Actor& shop = network_.AddService("shop");
  web_.faults().Set(shop.PresentationUrl("organization"), {.status = 404});
  resolver_.Start({{"CACHE_TTL", "100ms"}});
  web_.faults().ClearAll();
  AwaitTimerFetches();
  EXPECT_EQ(VerdictOf(shop), "UNTRUSTED");

  resolver_.Restart({{"CACHE_TTL", "1d"}, {"RETRY_INTERVAL", "100ms"}});
  resolver_.AwaitVerdict(shop.did(), "TRUSTED");
}

TEST_F(FetchingTest, FallbackEndpointsAreTriedInOrderAndAtMostThree) {
  Actor& shop = network_.AddService("shop");
  const std::vector<std::string> urls = AddMirrors(shop, 4);
  resolver_.Start();
  EXPECT_EQ(web_.hits(urls[1]), 0);

  web_.faults().Set(urls[0], {.status = 404});
  web_.faults().Set(urls[1], {.status = 503});
  network_.Touch(shop);
  EXPECT_EQ(HitsOfNextBlock().count(urls[3]), 0);
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
  EXPECT_THAT(FailingUrlsOf(shop), ElementsAre(urls[0], urls[1]));

  web_.Remove(urls[2]);
  web_.Remove(urls[3]);
  network_.Touch(shop);
  EXPECT_EQ(HitsOfNextBlock().count(urls[4]), 0);
  EXPECT_EQ(VerdictOf(shop), "UNTRUSTED");
}

TEST_F(FetchingTest, TheFetchesOfOneDidShareTwiceFetchTimeout) {
  Actor& shop = network_.AddService("shop");
  const std::vector<std::string> urls = AddMirrors(shop, 3);
  resolver_.Start();
  resolver_.Restart({{"FETCH_TIMEOUT", "400ms"}});

  for (size_t i = 0; i < 3; ++i) web_.faults().Set(urls[i], kHang);
  network_.Touch(shop);
  EXPECT_EQ(HitsOfNextBlock().count(urls[3]), 0);
  const json::Value answer = resolver_.Resolve(shop.did());
  EXPECT_EQ(answer["trustStatus"], "TRUSTED");
  EXPECT_THAT(FailingUrlsOf(shop), IsSupersetOf(urls));
  EXPECT_THAT(Pluck(answer["dereferenceErrors"], "error"), Contains(HasSubstr("FETCH_TIMEOUT")));
}

TEST_F(FetchingTest, OneDidsDeadlineDoesNotStartAnothersRetryWindow) {
  const Actor& shop = network_.AddService("shop");
  Actor& meddler = network_.AddActor("meddler");
  const std::string victim = shop.PresentationUrl("organization");
  meddler.Link("slow", meddler.Url("slow/1"));
  ListEndpoints(meddler, {meddler.Url("slow/1"), meddler.Url("slow/2"), victim});
  network_.Touch(meddler);
  resolver_.Start();
  resolver_.Restart({{"FETCH_TIMEOUT", "400ms"}, {"POLL_OBJECT_CACHING_RETRY_DAYS", "0"}});

  web_.faults().Set(meddler.Url("slow/"), kHang);
  network_.Touch(meddler);
  EXPECT_EQ(HitsOfNextBlock().count(victim), 0);
  EXPECT_EQ(VerdictOf(shop), "TRUSTED");
}

TEST_F(FetchingTest, SlowTimerAndRefreshFetchesHoldUpNoBlock) {
  const Actor& slow = network_.AddService("slow");
  const Actor& requested = network_.AddActor("requested");
  resolver_.Start({{"CACHE_TTL", "100ms"}});

  web_.faults().Set(slow.Url(""), kHang);
  web_.faults().Set(requested.Url(""), kHang);
  web_.ResetHits();
  resolver_.StartPost("/v1/trust/refresh", json::Object{{"did", requested.did()}});
  resolver_.Await("both to hang", [&] {
    return web_.hits(requested.document_url()) > 0 &&
           std::ranges::any_of(OwnDocumentsOf(slow),
                               [&](const auto& hit) { return web_.hits(hit.first) > 0; });
  });

  const Actor& newcomer = network_.AddService("newcomer");
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(newcomer), "TRUSTED");
  EXPECT_THAT(FailingUrlsOf(slow), IsEmpty());
  EXPECT_EQ(VerdictOf(requested), "404");
}

TEST_F(FetchingTest, RemoteContextsAreFetchedOnceAndSignaturesRestOnThem) {
  const Actor& host = network_.AddActor("contexts");
  const std::string outer = host.Url("outer.jsonld");
  const std::string inner = host.Url("inner.jsonld");
  const auto define_motto = [&](std::string_view iri) {
    web_.Put(inner, fmt::format(R"({{"@context": {{"motto": "{}"}}}})", iri));
  };
  web_.Put(outer, fmt::format(R"({{"@context": ["{}"]}})", inner));
  define_motto("https://terms.example/one#motto");
  const sandbox::CredentialOptions with_context = {
      .claims = {{"motto", "Onward"}}, .edit = [&](json::Value& credential) {
        credential.mutable_object().Find("@context")->mutable_array().emplace_back(outer);
      }};
  const Actor& first = network_.AddService("first", {.operator_credential = with_context});
  const Actor& second = network_.AddService("second", {.operator_credential = with_context});
  web_.faults().Set(inner, {.status = 503});
  resolver_.Start();
  EXPECT_THAT(web_.AllHits(), IsSupersetOf(Hits{{outer, 1}, {inner, 1}}));
  EXPECT_THAT(ErrorCodesOf(first), ElementsAre("UNAVAILABLE"));

  web_.faults().ClearAll();
  network_.Touch(first);
  resolver_.Advance();
  EXPECT_EQ(VerdictOf(first), "TRUSTED");
  EXPECT_EQ(VerdictOf(second), "TRUSTED");

  define_motto("https://terms.example/another#motto");
  resolver_.Restart({{"CACHE_TTL", "100ms"}});
  resolver_.AwaitVerdict(second.did(), "UNTRUSTED");
  EXPECT_THAT(ErrorCodesOf(second), ElementsAre("SIGNATURE_INVALID"));
}

TEST_F(FetchingTest, GovernanceDocumentsOfTheActiveVersionAreCheckedAgainstTheirDigests) {
  const sandbox::Ecosystem guild = network_.AddEcosystem("guild");
  const auto findings = [&] {
    std::map<std::string, std::string> by_url;
    for (const auto& row : resolver_.database().Rows<store::FrameworkRow>()) {
      if (row.trust_registry_id != guild.id) continue;
      for (const trust::GovernanceCheck& check : row.documents) {
        by_url[check.url] = check.matches            ? "intact"
                            : check.document.empty() ? "missing"
                                                     : "altered";
      }
    }
    return by_url;
  };
  resolver_.Start();
  EXPECT_THAT(findings(), ElementsAre(Pair(guild.governance_url, "intact")));

  const std::string digest = crypto::Sri(crypto::HashAlgorithm::kSha256, "Be kind.");
  const auto url = [&](const char* language) { return guild.actor->Url(language); };
  web_.Put(url("de"), "Be kind.");
  web_.Put(url("en"), "Be cruel.");
  network_.ledger().Edit<ledger::TrustRegistry>(guild.id, [&](auto& row) {
    row.versions.push_back({.version = 2});
    for (const char* language : {"de", "en", "fr"}) {
      row.versions.back().documents.push_back({language, url(language), digest});
    }
  });
  EXPECT_EQ(HitsOfNextBlock().count(url("de")), 0);

  network_.ledger().Edit<ledger::TrustRegistry>(guild.id,
                                                [](auto& row) { row.active_version = 2; });
  resolver_.Advance();
  EXPECT_THAT(findings(), ElementsAre(Pair(url("de"), "intact"), Pair(url("en"), "altered"),
                                      Pair(url("fr"), "missing")));

  web_.Put(url("en"), "Be kind.");
  resolver_.Restart({{"CACHE_TTL", "100ms"}});
  resolver_.Await("the mended document", [&] { return findings()[url("en")] == "intact"; });
}

}  // namespace
}  // namespace vtr::test
