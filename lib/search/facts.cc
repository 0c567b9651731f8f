#include "lib/search/facts.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/json/parse.h"
#include "lib/search/location.h"
#include "lib/search/terms.h"
#include "lib/search/text.h"
#include "lib/search/utf8.h"

namespace vtr::search {
namespace {

// These go into B-trees, whose entries are limited.
constexpr size_t kLongestKey = 200;
constexpr size_t kMostAddressBytes = 16 << 10;
constexpr size_t kMostNameBytes = 2 << 10;
constexpr size_t kMostWordBytes = 96 << 10;
constexpr size_t kMostAssessmentWordBytes = 480 << 10;

template <typename T>
void SortUnique(std::vector<T>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// The first words of the texts, in at most `most_bytes`.
std::string WordList(std::span<const std::string_view> texts, size_t most_bytes) {
  std::string all;
  for (const std::string_view text : texts) all.append(Clip(text, most_bytes * 4)).append("\n");
  std::string list;
  for (const std::string& word : IndexWords(all, most_bytes / 2)) {
    if (list.size() + word.size() >= most_bytes) break;
    list.append(list.empty() ? "" : " ").append(word);
  }
  return list;
}

void AddLocation(const json::Value& claims, CredentialFacts& facts) {
  const Places places = PlacesIn(claims);
  std::vector<std::string> countries;
  for (const std::string& country : places.countries) {
    std::string code = CountryCode(country);
    if (code.empty() || code.size() > kLongestKey || code.find('|') != code.npos) continue;
    facts.terms.push_back(TermFor(Aspect::kCountry, code));
    countries.push_back(std::move(code));
  }
  SortUnique(countries);
  facts.countries = Join(countries, "|");
  for (const std::string& region : places.regions) {
    facts.terms.push_back(TermFor(Aspect::kRegion, Fold(region)));
  }
  for (const std::string& city : places.cities) {
    facts.terms.push_back(TermFor(Aspect::kCity, Phrase(city)));
  }
  for (const std::string& address : places.addresses) {
    if (facts.addresses.size() > kMostAddressBytes) break;
    const std::string phrase = Phrase(address);
    std::ranges::copy(AddressTerms(phrase), std::back_inserter(facts.terms));
    facts.addresses.append(facts.addresses.empty() ? "" : "|").append(phrase);
  }
}

void AddProvenance(const trust::JudgedCredential& credential, std::string_view title,
                   std::vector<Term>& terms) {
  constexpr size_t kMostTypes = 256;
  const std::string& registry = credential.schema.registry;
  terms.push_back(TermFor(Aspect::kSchema, LedgerId{registry, credential.schema.id}));
  terms.push_back(
      TermFor(Aspect::kTrustRegistry, LedgerId{registry, credential.trust_registry_id}));
  terms.push_back(TermFor(Aspect::kEcosystem, credential.ecosystem));
  terms.push_back(TermFor(Aspect::kIssuer, credential.issuer));
  terms.push_back(TermFor(credential.ecs_type));
  if (!title.empty()) terms.push_back(TermFor(Aspect::kType, title));
  for (size_t i = 0; i < std::min(credential.types.size(), kMostTypes); ++i) {
    terms.push_back(TermFor(Aspect::kType, credential.types[i]));
  }
}

CredentialFacts FactsOfOne(const trust::JudgedCredential& credential, std::string_view title,
                           size_t word_bytes) {
  const json::Value& claims = credential.signed_claims();
  IndexedClaims indexed = IndexClaims(claims);
  CredentialFacts facts{
      .needs_issuer = credential.issuance == trust::Issuance::kByAnother ? credential.issuer : "",
      .registry = credential.schema.registry,
      .schema_id = credential.schema.id,
      .trust_registry_id = credential.trust_registry_id,
      .ecs_type = credential.ecs_type,
      .terms = std::move(indexed.terms),
      .claim_values = std::move(indexed.values)};
  AddProvenance(credential, title, facts.terms);
  AddLocation(claims, facts);
  SortUnique(facts.terms);

  const std::string_view name = Clip(claims["name"].string(), kMostNameBytes);
  const std::string_view type = Clip(claims["type"].string(), kLongestKey);
  facts.name_key = Clip(Fold(name), kLongestKey);
  facts.service_type = Clip(CleanUtf8(type), kLongestKey);

  std::vector<std::string_view> texts = {name};
  facts.name_words = WordList(texts, kMostNameBytes);
  texts.insert(texts.end(), {type, claims["description"].string()});
  facts.summary_words = WordList(texts, word_bytes);
  // The titles of the essential schemas would match every service.
  if (credential.ecs_type == trust::EcsType::kNone) texts.push_back(title);
  texts.insert(texts.end(), indexed.texts.begin(), indexed.texts.end());
  facts.words = WordList(texts, word_bytes);
  return facts;
}

}  // namespace

std::vector<CredentialFacts> FactsOf(
    const trust::Assessment& assessment,
    const std::function<std::string(const trust::SchemaAddress&)>& schema_title) {
  const auto& credentials = assessment.credentials;
  const size_t passed = std::ranges::count_if(credentials, [](auto& c) { return !c.failure; });
  const auto vouchers = trust::VouchingCredentials(assessment);
  size_t next_voucher = 0;
  std::vector<CredentialFacts> all;
  for (size_t position = 0; position < credentials.size(); ++position) {
    const trust::JudgedCredential& credential = credentials[position];
    if (credential.failure) continue;
    const size_t word_bytes = std::min(kMostWordBytes, kMostAssessmentWordBytes / passed);
    all.push_back(FactsOfOne(credential, schema_title(credential.schema), word_bytes));
    all.back().position = position;
    if (next_voucher < vouchers.size() && vouchers[next_voucher] == &credential) {
      all.back().voucher = next_voucher++;
    }
  }
  return all;
}

SchemaHeading HeadingOf(std::string_view json_schema) {
  const Result<json::Value> schema = json::Parse(json_schema);
  if (!schema.ok()) return {};
  return {(*schema)["title"].string(), (*schema)["description"].string()};
}

}  // namespace vtr::search
