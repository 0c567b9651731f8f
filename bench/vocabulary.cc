#include "bench/vocabulary.h"

#include <fmt/core.h>

#include <cctype>
#include <cmath>

namespace vtr::bench {
namespace {

constexpr const char* kSyllables[] = {
    "al",  "ar",  "bel", "bo",  "bran", "ca",  "cor", "da",  "del", "do",  "el",  "en",  "fa",
    "fen", "ga",  "gor", "ha",  "hol",  "ja",  "ka",  "kel", "ki",  "la",  "len", "li",  "lo",
    "lu",  "ma",  "mar", "me",  "mi",   "mon", "na",  "nel", "no",  "or",  "pa",  "pel", "qui",
    "ra",  "ren", "ri",  "ro",  "sa",   "sel", "si",  "sol", "ta",  "ter", "ti",  "tor", "ul",
    "va",  "ven", "vi",  "wen", "wil",  "xa",  "yar", "yo",  "za",  "zen", "zé",  "łu"};

constexpr const char* kCommonWords[] = {
    "and",     "for",      "the",      "with",    "your",     "service", "our",     "local",
    "support", "since",    "quality",  "family",  "booking",  "advice",  "orders",  "delivery",
    "prices",  "friendly", "everyday", "repairs", "business", "secure",  "trusted", "payments"};

constexpr const char* kGivenNames[] = {"Maria", "Wei",   "Omar",  "Ana",   "John",  "Yuki",
                                       "Ivan",  "Amara", "Priya", "Lucas", "Sofia", "Noah",
                                       "Zoë",   "Kofi",  "Elena", "Alice", "Mateo", "Ingrid"};

constexpr Town kTowns[] = {
    {"New York", "US"}, {"London", "GB"},   {"Paris", "FR"},   {"São Paulo", "BR"},
    {"Berlin", "DE"},   {"Bogotá", "CO"},   {"Mumbai", "IN"},  {"Madrid", "ES"},
    {"東京", "JP"},     {"Chicago", "US"},  {"Lyon", "FR"},    {"Toronto", "CA"},
    {"Lagos", "NG"},    {"Bristol", "GB"},  {"Milano", "IT"},  {"Medellín", "CO"},
    {"München", "DE"},  {"Sydney", "AU"},   {"Łódź", "PL"},    {"Austin", "US"},
    {"Nairobi", "KE"},  {"Zürich", "CH"},   {"Leeds", "GB"},   {"Marseille", "FR"},
    {"Lisboa", "PT"},   {"Αθήνα", "GR"},    {"Seoul", "KR"},   {"Monterrey", "MX"},
    {"Cork", "IE"},     {"Göteborg", "SE"}, {"Bristol", "US"}, {"Tallinn", "EE"}};

constexpr const char* kStreets[] = {"Street", "Road", "Avenue", "Lane", "Square"};

std::string WordNumbered(size_t number) {
  constexpr size_t kCount = std::size(kSyllables);
  return fmt::format("{}{}{}", kSyllables[number % (kCount - 1)],
                     kSyllables[number / kCount % kCount],
                     kSyllables[number / kCount / kCount % kCount]);
}

}  // namespace

size_t Vocabulary::Ranked(size_t bound) {
  const double share = static_cast<double>(Below(1'000'000)) / 1e6;
  return static_cast<size_t>(std::pow(static_cast<double>(bound + 1), share)) - 1;
}

std::string Vocabulary::Surname() {
  std::string name = WordNumbered(Below(260'000));
  name[0] = static_cast<char>(std::toupper(name[0]));
  return name;
}

std::string Vocabulary::GivenName() { return Pick(kGivenNames); }

std::string Vocabulary::Prose(size_t words) {
  std::string text;
  for (size_t i = 0; i < words; ++i) {
    const size_t rank = Ranked(20'000);
    text += i == 0 ? "" : " ";
    text += rank < std::size(kCommonWords) ? kCommonWords[rank] : WordNumbered(rank * 13);
  }
  return text;
}

Town Vocabulary::AnyTown() { return kTowns[Ranked(std::size(kTowns))]; }

std::string Vocabulary::AddressIn(const Town& town) {
  const size_t number = 1 + Ranked(400);
  const std::string street = Surname();
  return fmt::format("{} {} {}, {}", number, street, Pick(kStreets), town.name);
}

}  // namespace vtr::bench
