#include "lib/store/lists/service_filters.h"

#include <algorithm>
#include <utility>

#include "lib/store/lists/ledger_filters.h"
#include "lib/store/lists/operators.h"
#include "lib/store/lists/probes.h"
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

// The terms for one `member` of a filter: one for each registry and id that `select` finds.
Result<std::vector<search::Term>> TermsOfAny(
    const Statement& lookup, const std::string& select,
    std::optional<search::LedgerId> search::CredentialFilter::* member) {
  ASSIGN_OR_RETURN(const Rows rows, lookup.RunPrepared(select));
  std::vector<search::Term> terms;
  for (size_t i = 0; i < rows.size(); ++i) {
    search::CredentialFilter one;
    one.*member = {rows.Get<std::string>(i, 0), rows.Get<int64_t>(i, 1)};
    terms.push_back(search::ProbeFor(one).all_of.front());
  }
  return terms;
}

Result<std::vector<search::Term>> TermsOfEcosystemsNamed(const Scope& scope,
                                                         const std::string& name) {
  ASSIGN_OR_RETURN(Words words, WordsOf(name));
  if (words.empty()) return std::vector<search::Term>();
  for (search::QueryWord& word : words) word.prefix = false;
  Statement lookup(scope);
  const std::string select = fmt::format(R"(
    SELECT t.registry, t.id {}
      AND CASE WHEN l.name_key <> '' THEN l.name_words ELSE as_words(h.words) END @@ {})",
                                         EcosystemSource(lookup), BindQuery(lookup, words));
  return TermsOfAny(lookup, select, &search::CredentialFilter::trust_registry);
}

Result<std::vector<search::Term>> TermsOfSchemasVerifiedBy(const Scope& scope,
                                                           const std::string& did) {
  Statement lookup(scope);
  const std::string select =
      "SELECT DISTINCT p.registry, p.schema_id FROM permission p WHERE " +
      PermissionMatches(lookup, {.did = did, .role = search::Role::kVerifier, .state = kActive});
  return TermsOfAny(lookup, select, &search::CredentialFilter::schema);
}

// Covers all of the filter but what is about the holder. What the ledger must answer is looked up
// first, so that the indexes of terms can serve.
Result<search::Probe> WholeProbeFor(const Scope& scope, const search::CredentialFilter& filter) {
  RETURN_IF_ERROR(CheckSize(filter));
  search::Probe probe = search::ProbeFor(filter);
  if (filter.verifier_did) {
    ASSIGN_OR_RETURN(probe.any_of.emplace_back(),
                     TermsOfSchemasVerifiedBy(scope, *filter.verifier_did));
  }
  if (filter.ecosystem_name) {
    ASSIGN_OR_RETURN(probe.any_of.emplace_back(),
                     TermsOfEcosystemsNamed(scope, *filter.ecosystem_name));
  }
  return probe;
}

std::string HolderMatches(Statement& statement, const search::CredentialFilter& filter) {
  Conditions all;
  if (filter.did) all.Add("l.did = {}", statement.Bind(*filter.did));
  if (filter.statuses) all.Add(HasStatus(statement, *filter.statuses));
  return all.sql();
}

std::string Presents(Statement& statement, const search::Probe& probe) {
  return fmt::format("EXISTS (SELECT FROM credential_fact f WHERE {} AND {})", kPresents,
                     FactsSatisfy(statement, probe));
}

// The same, for a verifiable listing that its own terms have already made a candidate. OFFSET keeps
// the planner from starting with the facts instead.
std::string CandidatePresents(Statement& statement, const search::Probe& probe) {
  const std::string exists =
      fmt::format("EXISTS (SELECT FROM credential_fact f WHERE {} AND ({}) IS TRUE OFFSET 0)",
                  kPresents, FactsSatisfy(statement, probe));
  return IsDecidedByListing(probe)
             ? fmt::format("coalesce({}, {})", ListingMaySatisfy(statement, probe), exists)
             : exists;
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
  const std::string presents = Presents(statement, search::ProbeFor(credential));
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

// Whether the operator of the delegated service `l` satisfies the probe, in a form that an index
// serves.
Result<std::string> OperatorSatisfies(Statement& statement, const search::Probe& probe) {
  constexpr size_t kMostLookedUp = 500;
  Statement lookup(statement.scope());
  const std::string satisfies = "(" + FactsSatisfy(lookup, probe) + ") IS TRUE";
  ASSIGN_OR_RETURN(const Rows rows,
                   lookup.RunPrepared(SelectOperators(lookup, satisfies, kMostLookedUp)));
  if (rows.size() == kMostLookedUp) {
    return fmt::format("(l.operator_did NOT IN ('', l.did) AND EXISTS (SELECT {} AND {}))",
                       OperatorFacts(statement), FactsSatisfy(statement, probe));
  }
  Words operators;
  for (size_t i = 0; i < rows.size(); ++i) {
    if (rows.Get<bool>(i, 1)) operators.push_back({rows.Get<std::string>(i, 0)});
  }
  return operators.empty() ? "false" : "l.words @@ " + BindAnyOf(statement, operators);
}

// What a listing `l` must pass, as it is gathered from a filter.
class ListingConditions {
 public:
  // Only the listings of Verifiable Services have terms.
  ListingConditions(Statement& statement, bool has_terms)
      : statement_(statement), has_terms_(has_terms) {}

  Status Add(const Result<std::string>& condition) {
    RETURN_IF_ERROR(condition);
    exact_.Add(*condition);
    return {};
  }

  void AddCredential(const search::Probe& probe) {
    exact_.Add(has_terms_ ? CandidatePresents(statement_, probe) : Presents(statement_, probe));
    if (has_terms_) sieve_.Add(ListingMaySatisfy(statement_, probe));
  }

  Status AddLocation(const search::Probe& probe) {
    ASSIGN_OR_RETURN(const std::string by_operator, OperatorSatisfies(statement_, probe));
    const std::string own =
        has_terms_ ? CandidatePresents(statement_, probe) : Presents(statement_, probe);
    exact_.Add("CASE WHEN {} THEN true ELSE {} END", by_operator, own);
    if (has_terms_) sieve_.Add("({} OR {})", ListingMaySatisfy(statement_, probe), by_operator);
    return {};
  }

  std::string sql() const {
    const std::string sieve = sieve_.empty() ? "" : sieve_.sql();
    return fmt::format("{} AND {}", statement_.LiveListing(sieve), exact_.sql());
  }

 private:
  Statement& statement_;
  const bool has_terms_;
  Conditions exact_;
  // Follows from the exact ones, and is there for the index.
  Conditions sieve_;
};

// Terms cannot tell `contains` or a range, and it is quicker to read the facts that have the path
// than to come to each from its listing. That pays if nothing else in the filter narrows it.
Result<std::string> IsAmongFewWith(Statement& statement, const search::Probe& probe) {
  const auto candidates = [&](Statement& lookup) {
    return fmt::format(
        "WITH found AS MATERIALIZED (SELECT did FROM credential_fact f WHERE {}) TABLE found",
        FactsSatisfy(lookup, probe));
  };
  ASSIGN_OR_RETURN(const auto few, BindIfFew(statement, candidates));
  return few ? fmt::format("l.did = ANY ({})", *few) : "true";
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
  ASSIGN_OR_RETURN(const search::Probe probe, WholeProbeFor(statement.scope(), filter));
  return FactsSatisfy(statement, probe) + " AND " + HolderMatches(statement, filter);
}

Result<std::string> ServiceMatches(Statement& statement, const search::ServiceFilter& filter) {
  if (filter.credentials.size() > kMostCredentialFilters) {
    return Fail(Code::kInvalid, "a filter may name at most {} credentials", kMostCredentialFilters);
  }
  const std::vector<trust::TrustStatus> statuses = OrVerifiable(filter.statuses);
  Conditions plain;
  plain.Add(HasStatus(statement, statuses));
  if (filter.did) plain.Add("l.did = {}", statement.Bind(*filter.did));
  if (filter.production) plain.Add("l.production = {}", statement.Bind(*filter.production));
  if (filter.service_type) plain.Add("l.service_type = {}", statement.Bind(*filter.service_type));
  if (filter.role) plain.Add(Plays(statement, *filter.role));

  const bool has_terms = std::ranges::count(statuses, trust::TrustStatus::kUntrusted) == 0;
  const bool has_place = filter.location.country || filter.location.region || filter.location.city;
  ListingConditions all(statement, has_terms);
  if (has_place) RETURN_IF_ERROR(all.AddLocation(search::ProbeFor({.location = filter.location})));
  if (filter.text) {
    ASSIGN_OR_RETURN(const Words words, WordsOf(*filter.text));
    RETURN_IF_ERROR(all.Add(ListingHolds(statement, words)));
  }
  if (filter.ecosystem_did) {
    RETURN_IF_ERROR(all.Add(TakesPartIn(statement, filter.ecosystem_did, {})));
  }
  if (filter.trust_registry) {
    RETURN_IF_ERROR(all.Add(TakesPartIn(statement, {}, filter.trust_registry)));
  }
  bool is_narrow = !has_terms || has_place || filter.did || filter.text;
  for (const search::CredentialFilter& credential : filter.credentials) {
    ASSIGN_OR_RETURN(const search::Probe probe, WholeProbeFor(statement.scope(), credential));
    plain.Add(HolderMatches(statement, credential));
    all.AddCredential(probe);
    if (!probe.values.empty() && !std::exchange(is_narrow, true)) {
      RETURN_IF_ERROR(all.Add(IsAmongFewWith(statement, probe)));
    }
  }
  return plain.sql() + " AND " + all.sql();
}

}  // namespace vtr::store
