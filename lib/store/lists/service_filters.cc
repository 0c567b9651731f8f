#include "lib/store/lists/service_filters.h"

#include "lib/search/facts.h"
#include "lib/store/lists/ledger_filters.h"
#include "lib/store/lists/words.h"

namespace vtr::store {
namespace {

constexpr size_t kMostCredentialFilters = 16;
constexpr size_t kMostClaimFilters = 16;
constexpr size_t kMostChoices = 500;
constexpr auto kActive = ledger::PermissionState::kActive;

Status CheckSize(const search::CredentialFilter& filter) {
  if (filter.claims.size() > kMostClaimFilters) {
    return Fail(Code::kInvalid, "a filter may name at most {} claims", kMostClaimFilters);
  }
  for (const search::ClaimFilter& claim : filter.claims) {
    if (claim.in && claim.in->size() > kMostChoices) {
      return Fail(Code::kInvalid, "`in` may hold at most {} values", kMostChoices);
    }
  }
  return {};
}

std::string HasValue(Statement& statement, const search::Probe::Value& value) {
  // CASE is what keeps the cast from meeting a string.
  constexpr std::string_view kNumber =
      "CASE WHEN json_typeof(v) = 'number' THEN (v #>> '{}')::float8 END";
  Conditions all;
  if (value.contains) {
    all.Add("json_typeof(v) = 'string' AND strpos(v #>> '{{}}', {}) > 0",
            statement.Bind(*value.contains));
  }
  if (value.gte) all.Add("{} <= {}", statement.Bind(*value.gte), kNumber);
  if (value.lte) all.Add("{} >= {}", statement.Bind(*value.lte), kNumber);
  return fmt::format(
      "EXISTS (SELECT FROM json_array_elements(f.claim_values::json -> {}) v WHERE {})",
      statement.Bind(value.path), all.sql());
}

std::string FactsSatisfy(Statement& statement, const search::Probe& probe) {
  Conditions all;
  if (!probe.all_of.empty()) all.Add("f.terms @> {}", statement.Bind(probe.all_of));
  for (const auto& choices : probe.any_of) all.Add("f.terms && {}", statement.Bind(choices));
  if (!probe.none_of.empty()) all.Add("NOT f.terms && {}", statement.Bind(probe.none_of));
  if (probe.city && probe.city->phrase.empty()) {
    all.Add("f.terms @> ARRAY[{}]", statement.Bind(probe.city->term));
  } else if (probe.city) {
    all.Add("(f.terms @> ARRAY[{}] OR (f.terms @> {} AND strpos(f.addresses, {}) > 0))",
            statement.Bind(probe.city->term), statement.Bind(probe.city->address_terms),
            statement.Bind(probe.city->phrase));
  }
  for (const search::Probe::Value& value : probe.values) all.Add(HasValue(statement, value));
  return all.sql();
}

Result<std::string> IsOfEcosystemNamed(Statement& statement, const std::string& name) {
  ASSIGN_OR_RETURN(Words words, WordsOf(name));
  if (words.empty()) return "false";
  for (search::QueryWord& word : words) word.prefix = false;
  return fmt::format(R"((f.trust_registry_id, f.registry) IN (
      SELECT t.id, t.registry {}
      AND CASE WHEN l.name_key <> '' THEN l.name_words ELSE as_words(h.words) END @@ {}))",
                     EcosystemSource(statement), BindQuery(statement, words));
}

Result<std::string> Presents(Statement& statement, const search::CredentialFilter& filter) {
  ASSIGN_OR_RETURN(const std::string matches, CredentialMatches(statement, filter));
  return fmt::format("EXISTS (SELECT FROM credential_fact f WHERE {} AND {})", kPresents, matches);
}

std::string HoldsPermission(Statement& statement, search::ParticipantFilter filter) {
  filter.state = kActive;
  return fmt::format("EXISTS (SELECT FROM permission p WHERE p.did = l.did AND {})",
                     PermissionMatches(statement, filter));
}

Result<std::string> TakesPartIn(Statement& statement,
                                const std::optional<std::string>& ecosystem_did,
                                const std::optional<search::LedgerId>& trust_registry) {
  ASSIGN_OR_RETURN(
      const std::string presents,
      Presents(statement, {.ecosystem_did = ecosystem_did, .trust_registry = trust_registry}));
  return fmt::format("({} OR {})", presents,
                     HoldsPermission(statement, {.ecosystem_did = ecosystem_did,
                                                 .trust_registry = trust_registry}));
}

std::string Plays(Statement& statement, search::Role role) {
  if (role == search::Role::kService) return HasStatus(statement, OrVerifiable({}));
  std::string holds = HoldsPermission(statement, {.role = role});
  if (role != search::Role::kEcosystem) return holds;
  return fmt::format(
      "({} OR EXISTS (SELECT FROM trust_registry t WHERE t.did = l.did AND {} AND {}))", holds,
      statement.Live("t"), IsConfirmed(statement));
}

std::string IsLocated(Statement& statement, const search::LocationFilter& location) {
  const std::string there = FactsSatisfy(statement, search::ProbeFor({.location = location}));
  return fmt::format(
      "(EXISTS (SELECT FROM credential_fact f WHERE {} AND {}) OR EXISTS (SELECT {} AND {}))",
      kPresents, there, OperatorFacts(statement), there);
}

}  // namespace

std::vector<trust::TrustStatus> OrVerifiable(const search::Statuses& statuses) {
  return statuses.value_or(std::vector{trust::TrustStatus::kTrusted, trust::TrustStatus::kPartial});
}

std::string OperatorFacts(Statement& statement) {
  return fmt::format(R"(
      FROM listing o JOIN credential_fact f ON f.did = o.did AND f.assessment = o.assessment
      WHERE l.operator_did <> l.did AND o.did = l.operator_did AND f.voucher = l.operator_voucher
        AND {})",
                     statement.Live("o"));
}

Result<std::string> CredentialMatches(Statement& statement,
                                      const search::CredentialFilter& filter) {
  RETURN_IF_ERROR(CheckSize(filter));
  Conditions all;
  all.Add(FactsSatisfy(statement, search::ProbeFor(filter)));
  if (filter.did) all.Add("f.did = {}", statement.Bind(*filter.did));
  if (filter.statuses) all.Add(HasStatus(statement, *filter.statuses));
  if (filter.verifier_did) {
    all.Add(
        "(f.schema_id, f.registry) IN (SELECT p.schema_id, p.registry FROM permission p WHERE {})",
        PermissionMatches(
            statement,
            {.did = filter.verifier_did, .role = search::Role::kVerifier, .state = kActive}));
  }
  if (filter.ecosystem_name) {
    ASSIGN_OR_RETURN(const std::string named,
                     IsOfEcosystemNamed(statement, *filter.ecosystem_name));
    all.Add(named);
  }
  return all.sql();
}

Result<std::string> ServiceMatches(Statement& statement, const search::ServiceFilter& filter) {
  if (filter.credentials.size() > kMostCredentialFilters) {
    return Fail(Code::kInvalid, "a filter may name at most {} credentials", kMostCredentialFilters);
  }
  Conditions all;
  const auto add = [&](const Result<std::string>& condition) -> Status {
    RETURN_IF_ERROR(condition);
    all.Add(*condition);
    return {};
  };
  all.Add(statement.Live("l"));
  all.Add(HasStatus(statement, OrVerifiable(filter.statuses)));
  if (filter.did) all.Add("l.did = {}", statement.Bind(*filter.did));
  if (filter.production) all.Add("l.production = {}", statement.Bind(*filter.production));
  if (filter.service_type) all.Add("l.service_type = {}", statement.Bind(*filter.service_type));
  if (filter.role) all.Add(Plays(statement, *filter.role));
  if (filter.location.country || filter.location.region || filter.location.city) {
    all.Add(IsLocated(statement, filter.location));
  }
  if (filter.text) {
    ASSIGN_OR_RETURN(const Words words, WordsOf(*filter.text));
    RETURN_IF_ERROR(add(ListingHolds(statement, words)));
  }
  if (filter.ecosystem_did) RETURN_IF_ERROR(add(TakesPartIn(statement, filter.ecosystem_did, {})));
  if (filter.trust_registry)
    RETURN_IF_ERROR(add(TakesPartIn(statement, {}, filter.trust_registry)));
  for (const search::CredentialFilter& credential : filter.credentials) {
    RETURN_IF_ERROR(add(Presents(statement, credential)));
  }
  return all.sql();
}

}  // namespace vtr::store
