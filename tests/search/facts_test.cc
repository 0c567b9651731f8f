#include "lib/search/facts.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <algorithm>

#include "lib/search/location.h"
#include "lib/search/terms.h"
#include "tests/support/results.h"

namespace vtr::search {
namespace {

using test::Json;
using testing::ElementsAre;
using testing::FieldsAre;
using trust::EcsType;

std::vector<CredentialFacts> FactsOfAll(std::vector<trust::JudgedCredential> credentials) {
  return FactsOf({.credentials = std::move(credentials)},
                 [](const trust::SchemaAddress&) { return "HotelCredential"; });
}

CredentialFacts FactsOfClaims(json::Value claims) {
  return FactsOfAll({{.claims = std::move(claims)}}).at(0);
}

// The part of a probe that terms alone decide.
bool Passes(const CredentialFacts& facts, const CredentialFilter& filter) {
  const Probe probe = ProbeFor(filter);
  const auto has = [&](Term term) { return std::ranges::binary_search(facts.terms, term); };
  return std::ranges::all_of(probe.all_of, has) && std::ranges::none_of(probe.none_of, has) &&
         std::ranges::all_of(probe.any_of,
                             [&](auto& any) { return std::ranges::any_of(any, has); });
}

bool Holds(const CredentialFacts& facts, ClaimFilter claim) {
  return Passes(facts, {.claims = {std::move(claim)}});
}

TEST(CountryTest, KnowsCodesAndEnglishNames) {
  for (const char* name : {"GB", "gb", "GBR", "UK", "U.K.", "the United Kingdom"}) {
    EXPECT_EQ(CountryCode(name), "GB") << name;
  }
  EXPECT_EQ(CountryCode("cote d’ivoire"), "CI");
  EXPECT_EQ(CountryCode("South Korea"), "KR");
  EXPECT_EQ(CountryCode("United States of America"), "US");
  EXPECT_EQ(CountryCode("St Kitts & Nevis"), "KN");
  EXPECT_EQ(CountryCode("ST"), "ST");
  EXPECT_EQ(CountryCode("AND"), "AD");
  EXPECT_EQ(CountryCode("Atlántida"), "atlantida");
}

TEST(LocationTest, IsReadAtTheTopAndUnderAddressOrLocation) {
  EXPECT_THAT(LocationIn(Json(R"({"controllerCountryCode": "fr", "controllerJurisdiction": "X"})")),
              FieldsAre("FR", "X", ""));
  EXPECT_THAT(LocationIn(Json(R"({"location": {"address": {"addressLocality": "Bogotá",
                  "addressRegion": "DC", "addressCountry": {"name": "Colombia"}}}})")),
              FieldsAre("CO", "DC", "Bogotá"));
  EXPECT_TRUE(LocationIn(Json(R"({"owner": {"city": "Cali"}, "country": 57})")).empty());
  EXPECT_THAT(PlacesIn(Json(R"({"address": [{"city": "A"}, {"city": "B"}]})")).cities,
              ElementsAre("A", "B"));
}

TEST(FactsTest, NumberCredentialsAndVouchersAndSkipFailures) {
  const auto facts = FactsOfAll({{.failure = trust::Failure{}, .ecs_type = EcsType::kService},
                                 {.issuer = "did:web:a"},
                                 {.issuer = "did:web:b",
                                  .issuance = trust::Issuance::kByHolder,
                                  .ecs_type = EcsType::kPersona}});
  ASSERT_EQ(facts.size(), 2);
  EXPECT_THAT(std::tie(facts[0].position, facts[0].voucher, facts[0].needs_issuer),
              FieldsAre(1, -1, "did:web:a"));
  EXPECT_THAT(std::tie(facts[1].position, facts[1].voucher, facts[1].needs_issuer),
              FieldsAre(2, 0, ""));
}

TEST(FactsTest, WordsComeFromProseAndNotFromLinks) {
  const CredentialFacts facts = FactsOfClaims(Json(R"({"id": "did:web:a", "name": "Étoile",
      "type": "INN", "description": "Quiet", "terms": "https://a.example/terms",
      "logo": "data:image/png;base64,AAAA", "rooms": [{"view": "Sea"}]})"));
  EXPECT_EQ(facts.name_key, "etoile");
  EXPECT_EQ(facts.service_type, "INN");
  EXPECT_EQ(facts.name_words, "etoile");
  EXPECT_EQ(facts.summary_words, "etoile inn quiet");
  EXPECT_EQ(facts.words, "etoile inn quiet hotelcredential hotel credential sea");
}

TEST(FactsTest, KeepFoldedStringsAndNumbersByPath) {
  EXPECT_EQ(
      Json(FactsOfClaims(Json(R"({"a": [{"b": "É\u0000x"}, {"b": 2}], "c\u0000": 1, "d": true})"))
               .claim_values),
      Json(R"({"a.b": ["e x", 2], "c\ufffd": [1]})"));
}

TEST(FactsTest, IgnoreUnsignedClaims) {
  const CredentialFacts facts = FactsOfAll({{.claims = Json(R"({"name": "Forged", "stars": 5})"),
                                             .unsigned_claims = {"name"},
                                             .signed_subset = Json(R"({"stars": 5})")}})[0];
  EXPECT_EQ(facts.name_words, "");
  EXPECT_FALSE(Holds(facts, {.path = "name", .equals = "Forged"}));
  EXPECT_TRUE(Holds(facts, {.path = "stars", .equals = 5}));
}

TEST(ProbeTest, EqualityIsExactAndCrossesArrays) {
  const CredentialFacts facts = FactsOfClaims(
      Json(R"({"stars": 5.0, "tags": ["a", "b"], "rooms": [{"x": 1, "y": 2}, {"x": 3}]})"));
  EXPECT_TRUE(Holds(facts, {.path = "stars", .equals = 5}));
  EXPECT_FALSE(Holds(facts, {.path = "stars", .equals = "5"}));
  EXPECT_TRUE(Holds(facts, {.path = "tags", .equals = "b"}));
  EXPECT_FALSE(Holds(facts, {.path = "tags", .equals = "B"}));
  EXPECT_TRUE(Holds(facts, {.path = "tags", .equals = Json(R"(["a", "b"])")}));
  EXPECT_FALSE(Holds(facts, {.path = "tags", .equals = Json(R"(["b", "a"])")}));
  EXPECT_TRUE(Holds(facts, {.path = "rooms", .equals = Json(R"({"y": 2, "x": 1})")}));
  EXPECT_FALSE(Holds(facts, {.path = "rooms", .equals = Json(R"({"x": 1})")}));
  EXPECT_TRUE(Holds(facts, {.path = "rooms.x", .in = json::Array{2, 3}}));
  EXPECT_FALSE(Holds(facts, {.path = "rooms.x", .in = json::Array{}}));
  EXPECT_FALSE(Holds(facts, {.path = "x", .equals = 1}));
}

TEST(ProbeTest, APathExistsUnlessItIsAbsentOrNull) {
  const CredentialFacts facts = FactsOfClaims(Json(R"({"a": {"b": false}, "c": [], "d": null})"));
  for (const std::string path : {"a", "a.b", "c", "d", "b"}) {
    const bool exists = path != "d" && path != "b";
    EXPECT_TRUE(Holds(facts, {.path = path, .exists = exists})) << path;
    EXPECT_FALSE(Holds(facts, {.path = path, .exists = !exists})) << path;
    EXPECT_EQ(Holds(facts, {.path = path}), exists) << path;
  }
}

TEST(FactsTest, StayBoundedAndNeverDenyAClaimThatTheyLeftOut) {
  json::Object wide;
  for (int i = 0; i < 20'000; ++i) wide.Append(fmt::format("k{}", i), fmt::format("word{}", i));
  wide.Append("name", std::string(1 << 20, 'x'));
  const auto all = FactsOfAll(std::vector<trust::JudgedCredential>(12, {.claims = wide}));
  size_t word_bytes = 0;
  for (const CredentialFacts& facts : all) word_bytes += facts.words.size();
  EXPECT_LT(word_bytes, 512U << 10);
  EXPECT_LT(all[0].terms.size(), 15'000U);
  EXPECT_EQ(all[0].name_key.size(), 200U);
  EXPECT_FALSE(Holds(all[0], {.path = "k19999", .exists = false}));
}

TEST(ClaimsTest, PathsThatTheDatabaseCannotTellApartKeepAllTheirValues) {
  const json::Value claims = Json(R"({"a\u0000": 1, "a\ufffd": 2})");
  EXPECT_EQ(Json(IndexClaims(claims).values), Json(R"({"a\ufffd": [1, 2]})"));
}

TEST(HeadingTest, IsEmptyWhereTheSchemaHasNone) {
  EXPECT_THAT(HeadingOf(R"({"title": "T", "description": 1})"), FieldsAre("T", ""));
  EXPECT_THAT(HeadingOf("{"), FieldsAre("", ""));
}

}  // namespace
}  // namespace vtr::search
