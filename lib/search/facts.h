#pragma once

#include <functional>
#include <string>
#include <vector>

#include "lib/search/filter.h"
#include "lib/trust/assessment.h"

// The two sides of the credential index: what is stored of a credential, and what a filter asks of
// that. They are made together here so that they cannot drift apart. Only signed claims are used.
namespace vtr::search {

// The hash of one thing that is true of a credential, such as "its type is HotelCredential" or "its
// claim owner.name is Alice". One inverted index serves them all.
using Term = int64_t;

// One credential that passed every rule but the one on its issuer's standing. Lists of words are
// joined by single spaces.
struct CredentialFacts {
  // Among the assessment's credentials, and among its vouchers (-1 if it is not one).
  int64_t position = 0;
  int64_t voucher = -1;
  // Its issuer if that must be a Verifiable Service; else empty.
  std::string needs_issuer;
  std::string registry;
  int64_t schema_id = 0;
  int64_t trust_registry_id = 0;
  trust::EcsType ecs_type = trust::EcsType::kNone;

  std::vector<Term> terms;
  // A JSON object from each dotted path to an array of the folded strings and the numbers at it. It
  // holds no NUL, even escaped.
  std::string claim_values;
  // The Phrase of each free-text address, joined by "|".
  std::string addresses;
  // Each a CountryCode, joined by "|".
  std::string countries;

  // Its "name" claim, folded and at most 200 bytes, and its "type" claim as it is, at most 200 too.
  std::string name_key;
  std::string service_type;
  // The words of its name; of its name, description and type; and of all its claims and its
  // schema's title.
  std::string name_words;
  std::string summary_words;
  std::string words;
};

// Bounded: the words of one assessment come to less than 512 KiB.
std::vector<CredentialFacts> FactsOf(
    const trust::Assessment& assessment,
    const std::function<std::string(const trust::SchemaAddress&)>& schema_title);

// What a credential's facts must satisfy.
struct Probe {
  // One of the values at `path` satisfies all that is given.
  struct Value {
    std::string path;
    std::optional<std::string> contains;  // Folded.
    std::optional<double> gte;
    std::optional<double> lte;
  };
  // It has `term`, or else all of `address_terms` and `phrase` within its addresses.
  struct City {
    Term term = 0;
    std::vector<Term> address_terms;
    std::string phrase;
  };

  std::vector<Term> all_of;
  // One of each list. An empty list matches nothing.
  std::vector<std::vector<Term>> any_of;
  std::vector<Term> none_of;
  std::vector<Value> values;
  std::optional<City> city;
};

// Covers every member of the filter but `did`, `verifier_did`, `ecosystem_name` and `statuses`,
// which are not facts of the credential.
Probe ProbeFor(const CredentialFilter& filter);

// The title and description in a schema's text; empty where there is none.
struct SchemaHeading {
  std::string title;
  std::string description;
};

SchemaHeading HeadingOf(std::string_view json_schema);

}  // namespace vtr::search
