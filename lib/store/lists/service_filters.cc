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

// Whether the facts `f` have as their `member` one of the registries and ids that `select` finds.
// They are looked up first, so that the index of terms can serve.
Result<std::string> IsOfAny(Statement& statement, const Statement& lookup,
                            const std::string& select,
                            std::optional<search::LedgerId> search::CredentialFilter::* member) {
  ASSIGN_OR_RETURN(const Rows rows, lookup.Run(select));
  std::vector<search::Term> terms;
  for (size_t i = 0; i < rows.size(); ++i) {
    search::CredentialFilter one;
    one.*member = {rows.Get<std::string>(i, 0), rows.Get<int64_t>(i, 1)};
    terms.push_back(search::ProbeFor(one).all_of.front());
  }
  return FactsSatisfy(statement, {.any_of = {terms}});
}

Result<std::string> IsOfEcosystemNamed(Statement& statement, const std::string& name) {
  ASSIGN_OR_RETURN(Words words, WordsOf(name));
  if (words.empty()) return "false";
  for (search::QueryWord& word : words) word.prefix = false;
  Statement lookup(statement.scope());
  const std::string select = fmt::format(R"(
    SELECT t.registry, t.id {}
      AND CASE WHEN l.name_key <> '' THEN l.name_words ELSE as_words(h.words) END @@ {})",
                                         EcosystemSource(lookup), BindQuery(lookup, words));
  return IsOfAny(statement, lookup, select, &search::CredentialFilter::trust_registry);
}

Result<std::string> IsVerifiedBy(Statement& statement, const std::string& did) {
  Statement lookup(statement.scope());
  const std::string select =
      "SELECT DISTINCT p.registry, p.schema_id FROM permission p WHERE " +
      PermissionMatches(lookup, {.did = did, .role = search::Role::kVerifier, .state = kActive});
  return IsOfAny(statement, lookup, select, &search::CredentialFilter::schema);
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

// No index can drive a condition that is one EXISTS or another: it is tried on listing after
// listing, which is quick only if many pass. So its candidates are looked up first. This gives the
// placeholder for the DIDs that `select` finds, or nothing if they are many.
Result<std::optional<std::string>> BindIfFew(Statement& statement,
                                             const std::function<std::string(Statement&)>& select) {
  constexpr size_t kFew = 1000;
  Statement lookup(statement.scope());
  ASSIGN_OR_RETURN(const Rows rows, lookup.Run(fmt::format("{} LIMIT {}", select(lookup), kFew)));
  if (rows.size() == kFew) return std::optional<std::string>();
  return std::optional(statement.Bind(rows.Column<std::string>()));
}

Result<std::string> TakesPartIn(Statement& statement,
                                const std::optional<std::string>& ecosystem_did,
                                const std::optional<search::LedgerId>& trust_registry) {
  const search::CredentialFilter credential{.ecosystem_did = ecosystem_did,
                                            .trust_registry = trust_registry};
  const search::ParticipantFilter permission{.ecosystem_did = ecosystem_did,
                                             .trust_registry = trust_registry};
  const auto candidates = [&](Statement& lookup) {
    return fmt::format(
        "SELECT did FROM credential_fact f WHERE {} UNION ALL SELECT did FROM permission p WHERE "
        "{}",
        FactsSatisfy(lookup, search::ProbeFor(credential)), PermissionMatches(lookup, permission));
  };
  ASSIGN_OR_RETURN(const auto few, BindIfFew(statement, candidates));
  ASSIGN_OR_RETURN(const std::string presents, Presents(statement, credential));
  Conditions all;
  if (few) all.Add("l.did = ANY ({})", *few);
  all.Add("({} OR {})", presents, HoldsPermission(statement, permission));
  return all.sql();
}

std::string Plays(Statement& statement, search::Role role) {
  if (role == search::Role::kService) return HasStatus(statement, OrVerifiable({}));
  if (role != search::Role::kEcosystem) return HoldsPermission(statement, {.role = role});
  return fmt::format(R"(l.did IN (
      SELECT p.did FROM permission p WHERE {}
      UNION SELECT t.did FROM trust_registry t WHERE {} AND {}))",
                     PermissionMatches(statement, {.role = role, .state = kActive}),
                     statement.Live("t"), IsConfirmed(statement));
}

Result<std::string> IsLocated(Statement& statement, const search::LocationFilter& location) {
  const search::Probe probe = search::ProbeFor({.location = location});
  const auto candidates = [&](Statement& lookup) {
    return "SELECT did FROM credential_fact f WHERE " + FactsSatisfy(lookup, probe);
  };
  ASSIGN_OR_RETURN(const auto few, BindIfFew(statement, candidates));
  Conditions all;
  if (few) {
    all.Add(
        "(l.did = ANY ({0}) OR (l.operator_did NOT IN ('', l.did) AND l.operator_did = ANY ({0})))",
        *few);
  }
  const std::string there = FactsSatisfy(statement, probe);
  all.Add("(EXISTS (SELECT FROM credential_fact f WHERE {} AND {}) OR EXISTS (SELECT {} AND {}))",
          std::string(kPresents), there, OperatorFacts(statement), there);
  return all.sql();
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
    ASSIGN_OR_RETURN(const std::string verified, IsVerifiedBy(statement, *filter.verifier_did));
    all.Add(verified);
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
    RETURN_IF_ERROR(add(IsLocated(statement, filter.location)));
  }
  if (filter.text) {
    ASSIGN_OR_RETURN(const Words words, WordsOf(*filter.text));
    RETURN_IF_ERROR(add(ListingHolds(statement, words)));
  }
  if (filter.ecosystem_did) RETURN_IF_ERROR(add(TakesPartIn(statement, filter.ecosystem_did, {})));
  if (filter.trust_registry) {
    RETURN_IF_ERROR(add(TakesPartIn(statement, {}, filter.trust_registry)));
  }
  for (const search::CredentialFilter& credential : filter.credentials) {
    RETURN_IF_ERROR(add(Presents(statement, credential)));
  }
  return all.sql();
}

}  // namespace vtr::store
