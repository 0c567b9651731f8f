#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/search/facts.h"

// How facts become terms, for the index and for filters alike. For lib/search's own use.
namespace vtr::search {

// The database holds hashes of these letters, so they must not change.
enum class Aspect : char {
  kSchema = 's',
  kTrustRegistry = 'r',
  kEcosystem = 'e',
  kIssuer = 'i',
  kEcsType = 'k',
  kType = 't',
  kPath = 'p',
  kValue = 'v',
  // The credential has paths that the index does not hold, so none can be said to be absent.
  kUnlistedPaths = 'u',
  kCountry = 'C',
  kRegion = 'R',
  kCity = 'T',
  kAddressWord = 'A',
};

// A cryptographic hash, so that no issuer can word a claim to pass for another fact.
Term TermFor(Aspect aspect, std::string_view text = {});
Term TermFor(Aspect aspect, const LedgerId& id);
Term TermFor(trust::EcsType type);

// That the claim at `path` is, or has as an element, exactly `value`.
Term ValueTerm(std::string_view path, const json::Value& value);

// One for each word of a Phrase.
std::vector<Term> AddressTerms(std::string_view phrase);

struct IndexedClaims {
  // Of every path and value; unsorted, and with repeats.
  std::vector<Term> terms;
  // As CredentialFacts::claim_values.
  std::string values;
  // The strings that are worth searching as text. They point into the claims.
  std::vector<std::string_view> texts;
};

// Takes linear time, and gives a result of bounded size.
IndexedClaims IndexClaims(const json::Value& claims);

}  // namespace vtr::search
