// How a DID's documents are found and read, and how much of that one DID may cause.

#include "lib/base/encoding.h"
#include "lib/credential/sign.h"
#include "lib/crypto/multikey.h"
#include "lib/trust/subject.h"
#include "tests/trust/network.h"

namespace vtr::trust {
namespace {

constexpr sandbox::ActorOptions kWebvh = {.method = did::Method::kWebvh};
constexpr sandbox::ActorOptions kWebvhWithAlias = {.method = did::Method::kWebvh, .alias = true};

TEST(ResolutionTest, ADocumentMustBeThereAndBeTheDidsOwn) {
  Network network;
  Actor& service = network.AddService("service");
  network.web().Put(service.document_url(), json::Write(network.registrar().Document()));
  EXPECT_THAT(network.Evaluate(service),
              AllOf(IsUntrusted(Reason::kDidUnresolvable), HasDereferenceError("id is")));
  service.Deactivate();
  EXPECT_THAT(network.Evaluate(service),
              AllOf(IsUntrusted(Reason::kDidUnresolvable), HasDereferenceError("404")));
  EXPECT_THAT(network.Evaluate("did:example:1"), IsUntrusted(Reason::kDidUnresolvable));
}

TEST(ResolutionTest, ALogMustBeIntactAndActive) {
  Network network;
  Actor& service = network.AddService("service", {.actor = kWebvh});
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
  service.TamperWithDocument(Setting("alsoKnownAs", Array{"did:web:bank.example"}));
  EXPECT_THAT(network.Evaluate(service), IsUntrusted(Reason::kDidUnresolvable));
  service.Deactivate();
  EXPECT_THAT(network.Evaluate(service),
              AllOf(IsUntrusted(Reason::kDidUnresolvable), HasDereferenceError("deactivated")));
}

TEST(ResolutionTest, ADidThatIsAKeyResolvesAndSignsButIsNoService) {
  const auto key = crypto::PrivateKey::FromSeed(crypto::Curve::kEd25519, "key");
  const std::string multikey = crypto::EncodeMultikey(key.public_key());
  const Object jwk = {
      {"kty", "OKP"}, {"crv", "Ed25519"}, {"x", Base64UrlEncode(key.public_key().bytes)}};
  for (const auto& [did, fragment] : {std::pair("did:key:" + multikey, multikey),
                                      {"did:jwk:" + Base64UrlEncode(json::Write(jwk)), "0"}}) {
    Network network;
    Actor& service = network.AddService("service");
    network.Permit(network.ecs().organization, service, {.did = did});
    const Object draft = sandbox::With(service.Presented("organization").object(),
                                       {{"issuer", did}, {"proof", nullptr}});
    const sandbox::Seal seal = {Suite::kEd25519Signature2020, key, did + "#" + fragment,
                                network.Day(-1), "assertionMethod"};
    service.Present("organization", sandbox::Secure(draft, seal, network.web()));
    EXPECT_THAT(network.Evaluate(did), IsUntrusted(Reason::kNoServiceCredential));
    EXPECT_THAT(network.Evaluate(service), LosesItsOperator(ErrorCode::kIssuerNotVerifiable));
  }
}

TEST(AliasTest, ADidWebStandsOnItsLogsCredentials) {
  Network network;
  Actor& service = network.AddService("service", {.actor = kWebvhWithAlias});
  EXPECT_THAT(network.Evaluate(service.web_did()), IsFlawless());
  network.web().Remove(service.document_url());
  EXPECT_THAT(network.Evaluate(service.web_did()).failures(),
              ElementsAre(ErrorCode::kUnavailable, ErrorCode::kUnavailable));
}

TEST(AliasTest, NamingAnotherDidIsNotEnough) {
  Network network;
  Actor& victim = network.AddService("victim", {.actor = kWebvhWithAlias});
  Actor& thief = network.AddActor("thief");
  thief.EditDocument(Setting("alsoKnownAs", Array{victim.did()}));
  thief.Link("service", victim.PresentationUrl("service"));
  thief.Present("signed", victim.Presented("organization"));
  EXPECT_THAT(network.Evaluate(thief).failures(),
              ElementsAre(ErrorCode::kKeyNotAuthorized, ErrorCode::kSubjectMismatch));
}

TEST(AliasTest, TwoDidWebsAreNoAliases) {
  Network network;
  Actor& one = network.AddService("one");
  Actor& other = network.AddService("other");
  one.EditDocument(Setting("alsoKnownAs", Array{other.did()}));
  other.EditDocument(Setting("alsoKnownAs", Array{one.did()}));
  one.Present("organization", other.Presented("organization"));
  EXPECT_THAT(network.Evaluate(one), LosesItsOperator(ErrorCode::kSubjectMismatch));
}

TEST(AliasTest, ALogUsesItsDidWebsCredentialOnlyIfThatIsTracked) {
  Network network;
  const std::string alias = "did:web:" + network.web().HostOf("service");
  Actor& service = network.AddService(
      "service", {.actor = kWebvhWithAlias, .operator_credential = {.claims = {{"id", alias}}}});
  EXPECT_THAT(network.Evaluate(service), LosesItsOperator(ErrorCode::kSubjectMismatch));
  network.List(alias);
  EXPECT_THAT(network.Evaluate(service), IsFlawless());
}

class PortfolioTest : public testing::Test {
 protected:
  // Gives the presentation of its Organization credential these endpoints.
  void SetEndpoints(const Array& urls) {
    service_.EditDocument([urls](Value& document) {
      In(document, "service").mutable_array().front().Set("serviceEndpoint", urls);
    });
  }

  // Links presentations that are read after the essential ones. They are JWTs, which are quick to
  // make, and `credential` is given a running number.
  void PresentMany(int presentations, const std::function<Value(int)>& credential) {
    for (int i = 0; i < presentations; ++i) {
      Array held;
      for (int j = 0; j < 64; ++j) held.push_back(credential(64 * i + j));
      service_.Present(fmt::format("z{:03}", i), held, {.suite = Suite::kJose});
    }
  }

  Outcome Evaluate() { return network_.Evaluate(service_); }

  Network network_;
  Actor& service_ = network_.AddService("service");
  const std::string url_ = service_.PresentationUrl("organization");
  const std::string gone_ = service_.Url("gone");
  const Value organization_ = service_.Presented("organization");
};

TEST_F(PortfolioTest, EachCredentialOfAPresentationIsJudgedAlone) {
  service_.Present("organization", Array{7, organization_, Object{}}, {.fragment = "whatever"});
  EXPECT_THAT(Evaluate(), IsTrusted());
  EXPECT_THAT(Evaluate().failures(), testing::Each(ErrorCode::kUnsupportedFormat));
}

TEST_F(PortfolioTest, DuplicatesCountOnceHoweverTheyAreSpelled) {
  Value respelled = organization_;
  respelled.Set("issuer", Object{{"id", organization_["issuer"]}});
  service_.Present("again", Array{organization_, respelled});
  EXPECT_THAT(Evaluate(), IsFlawless());
  EXPECT_THAT(Evaluate().assessment.credentials, SizeIs(2));
}

TEST_F(PortfolioTest, ABadCopyDoesNotHideTheGoodOne) {
  Value forged = organization_;
  In(forged, "proof").Set("created", "2001-01-01T00:00:00Z");
  service_.Present("a-forged", forged);
  service_.Present("a-misattributed", organization_, {.signer = &network_.registrar()});
  EXPECT_THAT(Evaluate(), IsTrusted());
  EXPECT_THAT(Evaluate().failures(), SizeIs(2));
}

TEST_F(PortfolioTest, ThreeFurtherEndpointsAreFallbacks) {
  SetEndpoints({gone_ + "1", "http://plain.example/", gone_ + "2", url_});
  EXPECT_THAT(Evaluate(), AllOf(IsFlawless(), HasDereferenceError("only HTTPS")));
  SetEndpoints({gone_ + "1", gone_ + "2", gone_ + "3", gone_ + "4", url_});
  EXPECT_THAT(Evaluate(), IsUntrusted(Reason::kNoOperatorCredential));
  SetEndpoints({url_, gone_});
  EXPECT_THAT(Evaluate().assessment.dereference_errors, IsEmpty());
}

TEST_F(PortfolioTest, APassingFailureKeepsTheLastGoodCopyAndShows) {
  network_.Interrupt(url_);
  network_.web().Remove(url_);
  EXPECT_THAT(Evaluate(), AllOf(IsFlawless(), HasDereferenceError("503")));
}

TEST_F(PortfolioTest, AnUntriedDocumentIsWantedBeforeItsFallbacks) {
  SetEndpoints({gone_, url_, gone_ + "2"});
  network_.untried = {url_, gone_ + "2"};
  const Link link = {Link::Kind::kPresentation, {url_, gone_ + "2"}, service_.did()};
  EXPECT_THAT(Evaluate().finding.wanted, ElementsAre(link));
}

TEST_F(PortfolioTest, TheCrawlersLinksLeadToAllThatIsRead) {
  Actor& registrar = network_.registrar();
  const CredentialOptions listed = {.status = network_.AddStatusList(registrar).NewSlot()};
  const Actor& holder = network_.AddService("holder", {.operator_credential = listed});
  std::vector<Input> crawled;
  for (std::vector<Link> links = {*DocumentLink(holder.did())}; !links.empty();) {
    const Link link = links.back();
    links.pop_back();
    crawled.push_back(input::Url(link.urls[0]));
    std::ranges::copy(LinksIn(link, link.urls[0], *network_.web().Find(link.urls[0])),
                      std::back_inserter(links));
  }
  EXPECT_THAT(crawled, SizeIs(6));
  EXPECT_THAT(crawled, testing::IsSubsetOf(network_.AssessOne(holder.did()).finding.inputs));
}

TEST_F(PortfolioTest, OnlySoManyPresentationsAreRead) {
  for (int i = 0; i < 254; ++i) service_.Link(fmt::format("a{}", i), fmt::format("{}{}", gone_, i));
  EXPECT_THAT(Evaluate(), IsFlawless());
  service_.Link("a", gone_);
  EXPECT_THAT(Evaluate(), AllOf(IsUntrusted(Reason::kNoServiceCredential),
                                HasDereferenceError("256 presentations")));
}

TEST_F(PortfolioTest, APresentationPastALimitSpoilsOnlyItself) {
  service_.Present("crowded", Array(65, organization_), {.suite = Suite::kJose});
  const std::string like_a_log = service_.Url("did.jsonl");
  network_.web().Put(like_a_log, std::string(kLargestDocument, ' ') + "{}");
  service_.Link("large", like_a_log);
  const Outcome outcome = Evaluate();
  EXPECT_THAT(outcome, AllOf(IsTrusted(), HasOnlyFailure(ErrorCode::kUnsupportedFormat),
                             HasDereferenceError("larger than 8 MiB")));
  EXPECT_THAT(outcome.assessment.credentials[0].failure->message, HasSubstr("64 credentials"));
}

TEST_F(PortfolioTest, OnlySoManyDocumentsAreReferredTo) {
  PresentMany(20, [&](int i) { return Object{{"credentialSchema", gone_ + std::to_string(i)}}; });
  const Outcome outcome = Evaluate();
  EXPECT_TRUE(outcome.verdict.IsVerifiableService());
  EXPECT_EQ(outcome.finding.cited_vtjscs.size(), kMostReferences);
  EXPECT_LE(outcome.assessment.dereference_errors.size(), kMostReferences);
}

TEST_F(PortfolioTest, ReadingStopsAfterManyCredentialsThatRunIntoALimit) {
  PresentMany(4, [](int i) { return Object{{"id", std::to_string(i)}, {"proof", Array(9)}}; });
  const Outcome outcome = Evaluate();
  EXPECT_TRUE(outcome.verdict.IsVerifiableService());
  EXPECT_EQ(outcome.failures().size(), 128);
  EXPECT_THAT(outcome, HasDereferenceError("64 MiB"));
}

TEST_F(PortfolioTest, APresentationThatIsTooHardToCanonicalizeSpoilsOnlyItself) {
  Array clique;
  for (int i = 0; i < 12; ++i) {
    Array others;
    for (int j = 0; j < 12; ++j) others.emplace_back(Object{{"id", fmt::format("_:n{}", j)}});
    clique.emplace_back(Object{{"id", fmt::format("_:n{}", i)}, {"knows", others}});
  }
  Value hard = organization_;
  hard.Set("evidence", clique);
  service_.Present("hard", organization_, {.tamper = Setting("verifiableCredential", hard)});
  EXPECT_THAT(Evaluate(), AllOf(IsTrusted(), HasOnlyFailure(ErrorCode::kUnsupportedFormat)));
}

TEST_F(PortfolioTest, ReadingStopsAfterManyCredentialsThatStayJustWithinALimit) {
  // Each use of this vocabulary makes a long IRI. A null states nothing, so none reaches a
  // signature.
  Object evidence = {
      {"@context", Object{{"@vocab", "https://v.example/" + std::string(30'000, 'v')}}}};
  for (int i = 0; i < 500; ++i) evidence.Append(fmt::format("c{}", i), nullptr);
  PresentMany(8, [&](int i) {
    Value heavy = organization_;
    heavy.Set("id", fmt::format("urn:heavy:{}", i));
    heavy.Set("evidence", evidence);
    return heavy;
  });
  const Outcome outcome = Evaluate();
  EXPECT_THAT(outcome.failures(), testing::Each(ErrorCode::kSignatureInvalid));
  EXPECT_LT(outcome.failures().size(), 8 * 64);
  EXPECT_THAT(outcome, HasDereferenceError("64 MiB"));
}

TEST_F(PortfolioTest, WhatIsReferredToCountsTowardsTheLimitRememberedOrNot) {
  for (int i = 0; i < 10; ++i) {
    network_.web().Put(gone_ + std::to_string(i), std::string(7 << 20, '!') + std::to_string(i));
  }
  PresentMany(1, [&](int i) { return Object{{"credentialSchema", gone_ + std::to_string(i)}}; });
  EXPECT_THAT(Evaluate().failures(), SizeIs(10));
  EXPECT_THAT(Evaluate().failures(), SizeIs(10));
}

TEST_F(PortfolioTest, LongIdsAreNotCopiedWhole) {
  const std::string text = "https://a.example/" + std::string(100'000, 'x');
  service_.Present("a", Object{{"id", text}, {"issuer", text}, {"credentialSchema", text}},
                   {.suite = Suite::kJose});
  const Assessment assessment = Evaluate().assessment;
  const JudgedCredential& judged = assessment.credentials[0];
  EXPECT_THAT((std::array{judged.id, judged.issuer, judged.vtjsc_id,
                          assessment.dereference_errors.at(0).url}),
              testing::Each(SizeIs(kLongestUrl)));
}

TEST(FrameworkTest, AGovernanceDocumentIsSetAgainstItsDigest) {
  Network network;
  const sandbox::Ecosystem& ecosystem = network.ecs().ecosystem;
  const auto check = [&] {
    return network.AssessOne(FrameworkSubject(network.ledger().id(), ecosystem.id))
        .finding.governance.at(0);
  };
  EXPECT_TRUE(check().matches);
  network.web().Put(ecosystem.governance_url, "Anything goes.");
  EXPECT_FALSE(check().matches);
  EXPECT_NE(check().document, "");
  network.web().Remove(ecosystem.governance_url);
  EXPECT_EQ(check().document, "");
}

TEST(SignedSubsetTest, TextInAContextThatTheHolderAddedIsNoClaim) {
  Network network;
  const auto add_context = [](Value& credential) {
    In(credential, "credentialSubject")
        .Set("@context", Object{{"licensedBy", "https://bank.example/"}});
  };
  const Outcome outcome =
      network.Evaluate(network.AddService("shop", {.service = {.tamper = add_context}}));

  EXPECT_THAT(outcome, IsFlawless());
  EXPECT_EQ(outcome.credential(EcsType::kService).signed_claims().Find("@context"), nullptr);
}

}  // namespace
}  // namespace vtr::trust
