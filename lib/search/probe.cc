#include "lib/base/text.h"
#include "lib/search/facts.h"
#include "lib/search/location.h"
#include "lib/search/terms.h"
#include "lib/search/text.h"

namespace vtr::search {
namespace {

void AskForClaim(const ClaimFilter& claim, Probe& probe) {
  const Term path = TermFor(Aspect::kPath, claim.path);
  if (claim.exists == false) {
    probe.none_of.insert(probe.none_of.end(), {path, TermFor(Aspect::kUnlistedPaths)});
  }
  if (claim.equals) probe.all_of.push_back(ValueTerm(claim.path, *claim.equals));
  if (claim.in) {
    std::vector<Term>& choices = probe.any_of.emplace_back();
    for (const json::Value& value : *claim.in) choices.push_back(ValueTerm(claim.path, value));
  }
  const bool compares = claim.contains || claim.gte || claim.lte;
  if (compares) {
    probe.values.push_back({.path = CleanUtf8(claim.path), .gte = claim.gte, .lte = claim.lte});
    if (claim.contains) probe.values.back().contains = Fold(*claim.contains);
  }
  // A comparison has no term of its own, so the path's narrows it. A bare path asks that it exist.
  if (compares || claim.exists.value_or(!claim.equals && !claim.in)) probe.all_of.push_back(path);
}

void AskForLocation(const LocationFilter& location, Probe& probe) {
  if (location.country) {
    probe.all_of.push_back(TermFor(Aspect::kCountry, CountryCode(*location.country)));
  }
  if (location.region) probe.all_of.push_back(TermFor(Aspect::kRegion, Fold(*location.region)));
  if (!location.city) return;
  const std::string phrase = Phrase(*location.city);
  if (phrase.empty()) {
    probe.any_of.emplace_back();
  } else {
    probe.city = {TermFor(Aspect::kCity, phrase), AddressTerms(phrase), phrase};
  }
}

}  // namespace

Probe ProbeFor(const CredentialFilter& filter) {
  Probe probe;
  const auto require = [&](Aspect aspect, const auto& wanted) {
    if (wanted) probe.all_of.push_back(TermFor(aspect, *wanted));
  };
  require(Aspect::kIssuer, filter.issuer_did);
  require(Aspect::kEcosystem, filter.ecosystem_did);
  require(Aspect::kTrustRegistry, filter.trust_registry);
  require(Aspect::kSchema, filter.schema);
  require(Aspect::kType, filter.type);
  if (filter.ecs_type) probe.all_of.push_back(TermFor(*filter.ecs_type));
  for (const ClaimFilter& claim : filter.claims) AskForClaim(claim, probe);
  AskForLocation(filter.location, probe);
  return probe;
}

}  // namespace vtr::search
