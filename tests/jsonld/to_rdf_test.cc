#include "lib/jsonld/to_rdf.h"

#include <functional>
#include <map>
#include <thread>

#include "lib/base/text.h"
#include "lib/jsonld/canonicalize.h"
#include "lib/jsonld/expand.h"
#include "tests/support/results.h"

namespace vtr::jsonld {
namespace {

using test::Fails;
using test::IsOk;
using test::Json;
using test::Must;
using Urls = std::vector<std::string>;

// Serves contexts from memory, and records what it is asked for.
struct Web : ContextLoader {
  Result<std::shared_ptr<const RemoteContext>> Load(const std::string& url) override {
    asked.push_back(url);
    if (!contexts.contains(url)) return Fail(Code::kUnavailable, "the host is down");
    return ParseRemoteContext(R"({"@context":)" + contexts.at(url) + "}");
  }

  Result<Dataset> Read(std::string_view document) { return ToRdf(Json(document), *this); }
  std::string NQuads(std::string_view document) { return Must(Canonicalize(Must(Read(document)))); }

  std::map<std::string, std::string> contexts;
  Urls asked;
};

// The pieces made for 0 to count - 1, with commas between.
std::string Repeat(int count, const std::function<std::string(int)>& piece) {
  std::vector<std::string> pieces;
  for (int i = 0; i < count; ++i) pieces.push_back(piece(i));
  return Join(pieces, ",");
}

Term ObjectFor(std::string_view value) {
  return Must(Web().Read(fmt::format(R"({{"x:p": {}}})", value))).at(0).object;
}

TEST(ExpandTest, GivesTheExpandedForm) {
  Web web;
  EXPECT_EQ(Must(Expand(Json(R"({"@context": {"@vocab": "x:"}, "@type": "T", "p": 1})"), web)),
            Json(R"([{"@type": ["x:T"], "x:p": [{"@value": 1}]}])"));
}

TEST(ToRdfTest, ReadsACredentialWithBuiltInContextsAlone) {
  Web web;
  EXPECT_EQ(web.NQuads(R"({
      "@context": ["https://www.w3.org/ns/credentials/v2",
                   "https://www.w3.org/ns/credentials/examples/v2"],
      "id": "urn:c", "type": "VerifiableCredential",
      "credentialSubject": {"id": "did:x:s", "issuer": "none"}})"),
            "<did:x:s> <https://www.w3.org/ns/credentials/examples#issuer> \"none\" .\n"
            "<urn:c> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> "
            "<https://www.w3.org/2018/credentials#VerifiableCredential> .\n"
            "<urn:c> <https://www.w3.org/2018/credentials#credentialSubject> <did:x:s> .\n");
  EXPECT_EQ(web.asked, Urls());
}

TEST(ToRdfTest, EveryBuiltInContextIsUsable) {
  for (const char* url :
       {"www.w3.org/2018/credentials/v1", "www.w3.org/2018/credentials/examples/v1",
        "www.w3.org/ns/credentials/undefined-terms/v2", "www.w3.org/ns/did/v1", "w3id.org/did/v1",
        "w3id.org/vc/status-list/2021/v1", "w3id.org/security/v1", "w3id.org/security/v2",
        "w3id.org/security/data-integrity/v1", "w3id.org/security/data-integrity/v2",
        "w3id.org/security/multikey/v1", "w3id.org/security/suites/ed25519-2018/v1",
        "w3id.org/security/suites/ed25519-2020/v1"}) {
    EXPECT_TRUE(IsOk(Web().Read(fmt::format(R"({{"@context": "https://{}"}})", url)))) << url;
  }
}

TEST(ToRdfTest, AppliesAnOuterContextAndOmitsMembers) {
  const json::Value context = Json(R"({"@vocab": "x:"})");
  const json::Value document = Json(R"({"kept": 1, "proof": 2})");
  Web web;
  const Dataset dataset =
      Must(ToRdf(document, web, {.context = &context, .omit = {document.Find("proof")}}));
  ASSERT_EQ(dataset.size(), 1);
  EXPECT_EQ(dataset[0].predicate, Term::Iri("x:kept"));
}

TEST(ToRdfTest, ErrorsStartWithTheSpecificationsCode) {
  EXPECT_EQ(Web()
                .Read(R"({"@context": [{"@protected": true, "a": "x:a"}, {"a": "x:b"}]})")
                .error()
                .message,
            "protected term redefinition: " + Quote("a"));
  EXPECT_TRUE(Fails(Web().Read(R"([{"@id": "x:a", "@index": "1"}, {"@id": "x:a", "@index": "2"}])"),
                    Code::kInvalid, "conflicting indexes"));
}

TEST(JsonLdJsDialectTest, WritesNumbersAsSignersDo) {
  for (const auto& [number, text] :
       std::map<std::string, std::string>{{"5.0", "5"},
                                          {"-0.0", "0"},
                                          {"1e20", "100000000000000000000"},
                                          {"1e21", "1.0E21"},
                                          {"-5.3", "-5.3E0"},
                                          {"0.30000000000000004", "3.0E-1"},
                                          {"1234567890123456.5", "1.234567890123457E15"},
                                          {"1e23", "9.999999999999999E22"},
                                          {"1.5e-7", "1.5E-7"},
                                          {"1e-7", "0"}}) {
    const Term term = ObjectFor(number);
    EXPECT_EQ(term.value, text);
    EXPECT_EQ(term.datatype, text.find('E') == std::string::npos ? kXsdInteger : kXsdDouble);
  }
  EXPECT_EQ(ObjectFor(fmt::format(R"({{"@value": "12.50", "@type": "{}"}})", kXsdDouble)).value,
            "1.25E1");
}

TEST(JsonLdJsDialectTest, DropsWhatSignersDrop) {
  for (const char* members : {R"("a key": {"p": 1})", R"("a\u00a0key": 1)", R"("@type": "a type")",
                              R"("p": {"@id": "", "q": {"r": 1}})", R"("p": {"@id": "relative"})",
                              R"("g": ["text", {}, {"@id": "x:a"}])"}) {
    EXPECT_EQ(
        Web().NQuads(fmt::format(
            R"({{"@context": {{"@vocab": "x:", "g": {{"@container": "@graph"}}}}, {}}})", members)),
        "")
        << members;
  }
}

TEST(JsonLdJsDialectTest, IgnoresTheScopedContextOfANestingTerm) {
  EXPECT_EQ(Web().NQuads(R"({
      "@context": {"@vocab": "x:", "nest": {"@id": "@nest", "@context": {"@vocab": "y:"}}},
      "nest": {"p": "a"}})"),
            "_:c14n0 <x:p> \"a\" .\n");
}

TEST(JsonLdJsDialectTest, KeepsAnOddLanguageTagUnlessItCouldPassForMoreQuads) {
  EXPECT_EQ(ObjectFor(R"({"@value": "a", "@language": "en_US"})").language, "en_us");
  EXPECT_EQ(Web().NQuads(R"({"x:p": {"@value": "a", "@language": "en .\n<x:s> <x:p> <x:o>"}})"),
            "");
}

class ProvenanceTest : public testing::Test {
 protected:
  void Read(std::string_view text) {
    document_ = Json(text);
    dataset_ = Must(ToRdf(document_, web_, {}, &provenance_));
  }

  // The path is of keys and array positions, with slashes between.
  const Trace& At(std::string_view path) const {
    const json::Value* value = &document_;
    for (const std::string_view step : Split(path, '/')) {
      value = value->is_array() ? &value->array().at(*ParseInt(step)) : value->Find(step);
    }
    return provenance_.Of(*value);
  }

  const Quad& QuadAt(std::string_view path) const { return dataset_.at(At(path).quads.at(0)); }

  Web web_;
  json::Value document_;
  Provenance provenance_;
  Dataset dataset_;
};

TEST_F(ProvenanceTest, TracesEachKindOfValueToItsQuad) {
  Read(R"({
      "@context": {"@vocab": "x:", "list": {"@container": "@list"}, "json": {"@type": "@json"},
                   "graph": {"@container": "@graph"}, "parent": {"@reverse": "x:child"}},
      "@id": "x:top", "@type": "T", "twice": [1, 1], "text": {"@value": "a", "@language": "en"},
      "list": ["first", "second"], "json": {"b": 1, "a": null}, "node": {"p": true},
      "graph": {"@id": "x:inner", "p": 2}, "parent": {"@id": "x:mother"}})");
  EXPECT_EQ(provenance_.Of(document_).node, Term::Iri("x:top"));
  EXPECT_EQ(QuadAt("@id").subject, Term::Iri("x:top"));
  EXPECT_EQ(QuadAt("@type").object, Term::Iri("x:T"));
  EXPECT_EQ(At("twice").key_iri, "x:twice");
  EXPECT_EQ(&QuadAt("twice/0"), &QuadAt("twice/1"));
  EXPECT_EQ(QuadAt("text/@value").object.value, "a");
  EXPECT_EQ(QuadAt("text/@language"), QuadAt("text"));
  EXPECT_EQ(QuadAt("list").object, QuadAt("list/0").subject);
  EXPECT_EQ(QuadAt("list/1").object.value, "second");
  EXPECT_EQ(QuadAt("json").object.value, R"({"a":null,"b":1})");
  EXPECT_EQ(At("node").node, QuadAt("node").object);
  EXPECT_EQ(At("node").node, QuadAt("node/p").subject);
  EXPECT_EQ(At("graph").node, Term::Iri("x:inner"));
  EXPECT_EQ(QuadAt("graph").object, QuadAt("graph/p").graph);
  EXPECT_TRUE(At("parent").key_reversed);
  EXPECT_EQ(QuadAt("parent").subject, Term::Iri("x:mother"));
}

TEST_F(ProvenanceTest, WhatTheDatasetDoesNotPreserveHasNoQuads) {
  Read(R"({
      "@context": {"p": "x:p", "link": {"@id": "x:link", "@type": "@id"}},
      "@id": "_:label", "@type": ["WEB PORTAL", "_:type"], "@index": "i", "undefined": 1,
      "p": [null, [], 1e-7, {"@value": "a", "@direction": "rtl"}, {"@id": "relative", "p": 1}],
      "link": ["relative", "_:other"]})");
  for (const char* path : {"@id", "@type/0", "@type/1", "@index", "undefined", "p/0", "p/1", "p/2",
                           "p/3/@direction", "p/4", "p/4/@id", "p/4/p", "link/0", "link/1"}) {
    EXPECT_TRUE(At(path).quads.empty()) << path;
  }
  EXPECT_EQ(At("undefined").key_iri, "");
  EXPECT_EQ(At("p/4").node, std::nullopt);
}

TEST_F(ProvenanceTest, TellsBuiltInMeaningsFromOthers) {
  web_.contexts["https://a.example/"] = R"({"remote": "x:remote"})";
  Read(R"({
      "@context": ["https://www.w3.org/2018/credentials/v1", "https://a.example/",
                   "https://www.w3.org/ns/credentials/examples/v2",
                   {"inline": "x:inline", "alias": "@index", "Bank": "x:Shop"}],
      "id": "x:c", "type": ["VerifiableCredential", "Bank"], "issuer": "x:i", "free": 1,
      "remote": 1, "inline": 1, "alias": "a", "x:full": 1, "cred:holder": 1,
      "own": {"@context": {"@vocab": "x:"}, "free": 1}})");
  for (const char* path : {"id", "type", "issuer", "free"}) {
    EXPECT_TRUE(At(path).key_built_in) << path;
  }
  for (const char* path : {"remote", "inline", "alias", "x:full", "cred:holder", "own/free"}) {
    EXPECT_FALSE(At(path).key_built_in) << path;
  }
  EXPECT_TRUE(At("type/0").value_built_in);
  EXPECT_FALSE(At("type/1").value_built_in);
}

TEST_F(ProvenanceTest, ABuiltInTermThatAnotherContextRedirectsIsNotBuiltIn) {
  Read(
      R"({"@context": [{"sec": "x:", "sec:nonce": {"@id": "x:nonce"}}, "https://w3id.org/security/v1"],
           "nonce": "n", "domain": "d"})");
  EXPECT_EQ(At("nonce").key_iri, "x:nonce");
  EXPECT_FALSE(At("nonce").key_built_in);
  EXPECT_TRUE(At("domain").key_built_in);
}

TEST_F(ProvenanceTest, AFetchedCopyOfABuiltInContextIsNotBuiltIn) {
  const std::string url = "https://www.w3.org/2018/credentials/v1";
  constexpr std::string_view kDocument =
      R"({{"@context": "{}", "type": "VerifiableCredential", "issuer": "x:i"}})";
  ASSERT_TRUE(IsOk(web_.Read(fmt::format(kDocument, url))));
  web_.contexts["https://copy.example/"] = json::Write(BuiltInContext(url)->document["@context"]);
  Read(fmt::format(kDocument, "https://copy.example/"));
  EXPECT_EQ(At("issuer").key_iri, "https://www.w3.org/2018/credentials#issuer");
  EXPECT_FALSE(At("issuer").key_built_in);
}

// The context at "outer" leads to the one at "inner" by way of `link`.
Web TwoContexts(std::string link, std::string_view iri) {
  Web web;
  web.contexts = {{"https://a.example/outer", std::move(link)},
                  {"https://a.example/inner", fmt::format(R"({{"p": "{}"}})", iri)}};
  return web;
}

constexpr std::string_view kUsesOuter =
    R"({"@context": ["https://a.example/outer", {"q": "x:q"}], "@type": "T", "p": 1})";

TEST(ContextCacheTest, EachLoaderIsAskedAndGetsItsOwnContent) {
  for (const char* link :
       {R"("inner")", R"({"@import": "inner"})", R"({"T": {"@id": "_:T", "@context": "inner"}})"}) {
    for (const char* iri : {"x:one", "x:one", "x:two", "x:one"}) {
      Web web = TwoContexts(link, iri);
      EXPECT_EQ(Must(web.Read(kUsesOuter)).back().predicate, Term::Iri(iri)) << link;
      EXPECT_EQ(web.asked, Urls({"https://a.example/outer", "https://a.example/inner"}));
    }
    Web web = TwoContexts(link, "x:one");
    web.contexts.erase("https://a.example/inner");
    EXPECT_TRUE(Fails(web.Read(kUsesOuter), Code::kUnavailable, "the host is down"));
    EXPECT_EQ(web.asked.size(), 2);
  }
}

TEST(ContextCacheTest, DoesNotAskForWhatOnlyAnotherLoadersContentNeeded) {
  ASSERT_TRUE(IsOk(TwoContexts(R"("inner")", "x:one").Read(kUsesOuter)));
  Web web = TwoContexts("{}", "x:one");
  EXPECT_EQ(web.NQuads(kUsesOuter), "");
  EXPECT_EQ(web.asked, Urls({"https://a.example/outer"}));
}

TEST(ContextCacheTest, IsSharedSafelyBetweenThreads) {
  std::vector<std::jthread> threads;
  for (const char* iri : {"x:a", "x:b", "x:c"}) {
    threads.emplace_back([iri] {
      Web web = TwoContexts(R"("inner")", iri);
      for (int i = 0; i < 200; ++i)
        EXPECT_EQ(Must(web.Read(kUsesOuter)).at(0).predicate.value, iri);
    });
  }
}

TEST(JsonLdLimitsTest, AllowsEightRemoteContexts) {
  Web web;
  const auto document = [&](int count) {
    return R"({"@context": ["https://w3id.org/security/v2",)" +
           Repeat(count,
                  [&](int i) {
                    web.contexts[fmt::format("x:{}", i)] = "{}";
                    return fmt::format(R"("x:{0}", "x:{0}")", i);
                  }) +
           "]}";
  };
  EXPECT_TRUE(IsOk(web.Read(document(8))));
  EXPECT_TRUE(Fails(web.Read(document(9)), Code::kLimitExceeded, "more than 8 remote contexts"));
}

TEST(JsonLdLimitsTest, RefusesAContextThatIncludesItself) {
  Web web;
  web.contexts = {{"x:a", R"("x:b")"}, {"x:b", R"("x:a")"}};
  EXPECT_TRUE(Fails(web.Read(R"({"@context": "x:a"})"), Code::kInvalid, "recursive context"));
}

TEST(JsonLdLimitsTest, RefusesContextsThatMultiply) {
  Web web;
  web.contexts["x:7"] = "{}";
  for (int level = 0; level < 7; ++level) {
    web.contexts[fmt::format("x:{}", level)] =
        "[" + Repeat(20, [&](int) { return fmt::format(R"("x:{}")", level + 1); }) + "]";
  }
  EXPECT_TRUE(Fails(web.Read(R"({"@context": "x:0"})"), Code::kLimitExceeded, "MiB"));
}

TEST(JsonLdLimitsTest, RefusesALongChainOfTerms) {
  const std::string terms =
      Repeat(5000, [](int i) { return fmt::format(R"("t{}": "t{}:/")", i, i + 1); });
  EXPECT_TRUE(Fails(Web().Read(R"({"@context": {)" + terms + "}}"), Code::kLimitExceeded, "chain"));
}

TEST(JsonLdLimitsTest, RefusesLongTextThatIsUsedOften) {
  const std::string text = "x:" + std::string(200'000, 'a') + "/";
  const std::string members = Repeat(1000, [](int i) { return fmt::format(R"("p:{}": "a")", i); });
  for (const char* start :
       {R"("@context": {{"p": "{}"}})", R"("@context": {{"@language": "{}"}})", R"("@id": "{}")"}) {
    const std::string document = "{" + fmt::format(fmt::runtime(start), text) + "," + members + "}";
    EXPECT_TRUE(Fails(Web().Read(document), Code::kLimitExceeded, "MiB")) << start;
  }
}

TEST(JsonLdLimitsTest, RefusesEndlessScopedContextsWhetherCachedOrNot) {
  const std::string document = fmt::format(
      R"({{"@context": {{"@vocab": "x:", "T": {{"@context": {{}}}}, {}}}, "@type": [{}]}})",
      Repeat(1000, [](int i) { return fmt::format(R"("t{}": "x:t")", i); }),
      Repeat(2000, [](int) { return R"("T")"; }));
  EXPECT_TRUE(Fails(Web().Read(document), Code::kLimitExceeded, "MiB"));
  EXPECT_TRUE(Fails(Web().Read(document), Code::kLimitExceeded, "MiB"));
}

TEST(JsonLdLimitsTest, TakesAFullPresentationWithLargeLogos) {
  constexpr std::string_view kContext = R"("@context": ["https://www.w3.org/2018/credentials/v1",
      "https://www.w3.org/ns/credentials/examples/v2"])";
  const std::string credentials = Repeat(64, [&](int i) {
    return fmt::format(R"({{{}, "type": "VerifiableCredential", "issuer": "did:x:i",
        "credentialSubject": {{"address": {{"city": "c"}}, "logo": "{}"}},
        "proof": {{"type": "Ed25519Signature2018", "jws": "j"}}}})",
                       kContext, std::string(i < 5 ? 1'400'000 : 1, 'a'));
  });
  const std::string nquads = Web().NQuads(
      fmt::format(R"({{{}, "type": "VerifiablePresentation", "verifiableCredential": [{}]}})",
                  kContext, credentials));
  EXPECT_EQ(std::ranges::count(nquads, '\n'), 1 + 64 * 10);
}

}  // namespace
}  // namespace vtr::jsonld
