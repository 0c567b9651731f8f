#include "lib/store/lists/ledger_filters.h"
#include "lib/store/lists/service_filters.h"

namespace vtr::store {
namespace {

Result<Selection> SelectServices(Statement& statement, const search::ServiceFilter& filter,
                                 search::ServiceOrder order) {
  ASSIGN_OR_RETURN(const std::string matches, ServiceMatches(statement, filter));
  using Field = search::ServiceOrder::Field;
  if (order.field == Field::kTrustDeposit) {
    return Selection{fmt::format("FROM did_totals e JOIN listing l USING (did) WHERE {} AND {}",
                                 statement.Live("e"), matches),
                     {{"e.deposit"}, {"e.did", true}},
                     order.descending};
  }
  Selection selection{"FROM listing l WHERE " + matches, {{"l.did", true}}, order.descending};
  if (order.field == Field::kName)
    selection.keys.insert(selection.keys.begin(), {"l.name_key", true});
  return selection;
}

Result<Selection> SelectCredentials(Statement& statement, search::CredentialFilter filter) {
  filter.statuses = OrVerifiable(filter.statuses);
  ASSIGN_OR_RETURN(const std::string matches, CredentialMatches(statement, filter));
  return Selection{fmt::format("FROM credential_fact f JOIN listing l ON {} WHERE {} AND {}",
                               kPresents, statement.Live("l"), matches),
                   {{"f.did", true}, {"f.position"}}};
}

}  // namespace

Positions ListServices(const Scope& scope, const search::ServiceFilter& filter,
                       search::ServiceOrder order, const Window& window) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectServices(statement, filter, order));
  return ReadWindow(statement, selection, window);
}

Result<int64_t> CountServices(const Scope& scope, const search::ServiceFilter& filter) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectServices(statement, filter, {}));
  return CountRows(statement, selection);
}

Positions ListCredentials(const Scope& scope, const search::CredentialFilter& filter,
                          const Window& window) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectCredentials(statement, filter));
  return ReadWindow(statement, selection, window);
}

Result<int64_t> CountCredentials(const Scope& scope, const search::CredentialFilter& filter) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectCredentials(statement, filter));
  return CountRows(statement, selection);
}

Result<std::vector<FacetCount>> CountFacets(const Scope& scope, const search::ServiceFilter& filter,
                                            std::optional<FacetCount::Kind> only) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const std::string matches, ServiceMatches(statement, filter));
  // The planner drops the arms of other kinds, whose conditions are constant.
  const std::string sql =
      fmt::format(R"(
    WITH matched AS MATERIALIZED (
      SELECT l.did, l.assessment, l.unverifiable, l.operator_did, l.operator_voucher, l.service_type
      FROM listing l WHERE {0}),
    presented AS MATERIALIZED (
      SELECT l.did, f.countries, f.registry, f.trust_registry_id, f.schema_id
      FROM matched l JOIN credential_fact f ON {1}),
    fact(kind, name, id, did) AS (
      SELECT 0, string_to_table(countries, '|') COLLATE "C", 0, did FROM presented WHERE 0 {5}
      UNION
      SELECT 0, string_to_table(f.countries, '|'), 0, l.did
      FROM matched l, LATERAL (SELECT f.countries {2}) f WHERE 0 {5}
      UNION
      SELECT 1, service_type, 0, did FROM matched WHERE 1 {5}
      UNION
      SELECT 2, registry, trust_registry_id, did FROM presented WHERE 2 {5}
      UNION
      SELECT 2, s.registry, s.trust_registry_id, l.did
      FROM matched l JOIN permission p ON p.did = l.did AND {3}
      JOIN credential_schema s ON s.id = p.schema_id AND s.registry = p.registry AND {4}
      WHERE 2 {5}
      UNION
      SELECT 3, registry, schema_id, did FROM presented WHERE 3 {5}),
    counted AS (
      SELECT kind, name, id, count(*),
             row_number() OVER (PARTITION BY kind ORDER BY count(*) DESC, name, id) AS place
      FROM fact WHERE name <> '' GROUP BY kind, name, id)
    SELECT kind, name, id, count FROM counted WHERE place <= 50 ORDER BY kind, place)",
                  matches, kPresents, OperatorFacts(statement),
                  PermissionMatches(statement, {.state = ledger::PermissionState::kActive}),
                  statement.Live("s"), only ? "= " + statement.Bind(*only) : ">= 0");
  ASSIGN_OR_RETURN(const Rows rows, statement.Run(sql));
  std::vector<FacetCount> counts;
  for (size_t i = 0; i < rows.size(); ++i) {
    counts.push_back({rows.Get<FacetCount::Kind>(i, 0), rows.Get<std::string>(i, 1),
                      rows.Get<int64_t>(i, 2), rows.Get<int64_t>(i, 3)});
  }
  return counts;
}

}  // namespace vtr::store
