#include "lib/base/text.h"
#include "lib/store/lists/ledger_filters.h"
#include "lib/store/lists/service_filters.h"

namespace vtr::store {
namespace {

using FacetKind = FacetCount::Kind;

// The distinct (name, id, did) of one kind, from the listings `matched` and their facts
// `presented`.
std::string ValuesOf(Statement& statement, FacetKind kind) {
  switch (kind) {
    case FacetKind::kCountry:
      return fmt::format(R"(
        SELECT unnest(string_to_array(countries, '|')) COLLATE "C", 0, did FROM presented
        WHERE countries <> ''
        UNION
        SELECT unnest(string_to_array(f.countries, '|')), 0, l.did
        FROM matched l, LATERAL (SELECT f.countries {}) f)",
                         OperatorFacts(statement));
    case FacetKind::kServiceType:
      return "SELECT service_type, 0, did FROM matched";
    case FacetKind::kEcosystem:
      return fmt::format(R"(
        SELECT registry, trust_registry_id, did FROM presented
        UNION
        SELECT s.registry, s.trust_registry_id, l.did
        FROM matched l JOIN permission p ON p.did = l.did AND {}
        JOIN credential_schema s ON s.id = p.schema_id AND s.registry = p.registry AND {})",
                         PermissionMatches(statement, {.state = ledger::PermissionState::kActive}),
                         statement.Live("s"));
    default:
      return "SELECT DISTINCT registry, schema_id, did FROM presented";
  }
}

}  // namespace

Result<std::vector<FacetCount>> CountFacets(const Scope& scope, const search::ServiceFilter& filter,
                                            std::optional<FacetKind> only) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const std::string matches, ServiceMatches(statement, filter));
  std::vector<std::string> commonest;
  for (const FacetKind kind :
       {FacetKind::kCountry, FacetKind::kServiceType, FacetKind::kEcosystem, FacetKind::kSchema}) {
    if (only.value_or(kind) != kind) continue;
    commonest.push_back(fmt::format(R"(
      (SELECT {} AS kind, name, id, count(*) FROM ({}) v(name, id, did) WHERE name <> ''
       GROUP BY name, id ORDER BY count DESC, name, id LIMIT 50))",
                                    static_cast<int>(kind), ValuesOf(statement, kind)));
  }
  const std::string sql = fmt::format(R"(
    WITH matched AS MATERIALIZED (
      SELECT l.did, l.assessment, l.unverifiable, l.operator_did, l.operator_voucher, l.service_type
      FROM listing l WHERE {}),
    presented AS (
      SELECT l.did, f.countries, f.registry, f.trust_registry_id, f.schema_id
      FROM matched l JOIN credential_fact f ON {})
    SELECT * FROM ({}) counted ORDER BY kind, count DESC, name, id)",
                                      matches, kPresents, Join(commonest, " UNION ALL "));
  ASSIGN_OR_RETURN(const Rows rows, statement.Run(sql));
  std::vector<FacetCount> counts;
  for (size_t i = 0; i < rows.size(); ++i) {
    counts.push_back({rows.Get<FacetCount::Kind>(i, 0), rows.Get<std::string>(i, 1),
                      rows.Get<int64_t>(i, 2), rows.Get<int64_t>(i, 3)});
  }
  return counts;
}

}  // namespace vtr::store
