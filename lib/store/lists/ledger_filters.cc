#include "lib/store/lists/ledger_filters.h"

namespace vtr::store {
namespace {

std::string HasState(Statement& statement, ledger::PermissionState state) {
  // The planner takes a bare "=" for a rare match, and would then read every permission for a page.
  return fmt::format(R"(CASE CASE
      WHEN p.repaid <= {0} THEN 'REPAID'
      WHEN p.slashed <= {0} OR EXISTS (
        SELECT FROM trust_deposit d
        WHERE d.account = p.grantee AND d.registry = p.registry AND {1}
          AND d.slashed_deposit > d.repaid_deposit AND coalesce(d.last_slashed, 'epoch') <= {0})
        THEN 'SLASHED'
      WHEN p.revoked <= {0} THEN 'REVOKED'
      WHEN p.effective_until <= {0} THEN 'EXPIRED'
      WHEN p.effective_from <= {0} THEN 'ACTIVE'
      WHEN p.effective_from > {0} THEN 'FUTURE'
      ELSE 'INACTIVE' END WHEN {2} THEN true ELSE false END)",
                     statement.Bind(statement.scope().time), statement.Live("d"),
                     statement.Bind(ledger::Name(state)));
}

}  // namespace

std::string IsConfirmed(Statement& statement) {
  return fmt::format(R"(EXISTS (
      SELECT FROM credential_schema signed
      JOIN schema_credential c ON c.schema_id = signed.id AND c.registry = signed.registry AND {}
      WHERE signed.trust_registry_id = t.id AND signed.registry = t.registry AND {}))",
                     statement.Live("c"), statement.Live("signed"));
}

std::string EcosystemSource(Statement& statement) {
  return fmt::format(R"(
    FROM trust_registry t
    JOIN heading h ON h.id = t.id AND h.registry = t.registry AND h.kind = 'ecosystem' AND {}
    JOIN ecosystem_totals e ON e.id = t.id AND e.registry = t.registry AND {}
    LEFT JOIN listing l ON l.did = t.did AND {} AND {}
    WHERE {})",
                     statement.Live("h"), statement.Live("e"), statement.Live("l"),
                     IsConfirmed(statement), statement.Live("t"));
}

std::string PermissionMatches(Statement& statement, const search::ParticipantFilter& filter) {
  Conditions all;
  all.Add(statement.Live("p"));
  if (filter.did) all.Add("p.did = {}", statement.Bind(*filter.did));
  if (filter.role == search::Role::kService) all.Add("false");
  // A role that we do not know has no name in the APIs.
  all.Add(filter.role ? "p.role = " + statement.Bind(search::PermissionRole(*filter.role))
                      : "p.role > 0");
  if (filter.schema) {
    all.Add("p.schema_id = {} AND p.registry = {}", statement.Bind(filter.schema->id),
            statement.Bind(filter.schema->registry));
  }
  if (filter.trust_registry) {
    all.Add(R"((p.schema_id, p.registry) IN (
      SELECT s.id, s.registry FROM credential_schema s
      WHERE s.trust_registry_id = {} AND s.registry = {} AND {}))",
            statement.Bind(filter.trust_registry->id),
            statement.Bind(filter.trust_registry->registry), statement.Live("s"));
  }
  if (filter.ecosystem_did) {
    all.Add(R"((p.schema_id, p.registry) IN (
      SELECT s.id, s.registry FROM trust_registry t
      JOIN credential_schema s ON s.trust_registry_id = t.id AND s.registry = t.registry AND {}
      WHERE t.did = {} AND {} AND {}))",
            statement.Live("s"), statement.Bind(*filter.ecosystem_did), statement.Live("t"),
            IsConfirmed(statement));
  }
  if (filter.state) all.Add(HasState(statement, *filter.state));
  return all.sql();
}

std::string HasStatus(Statement& statement, const std::vector<trust::TrustStatus>& statuses) {
  return fmt::format("l.status = ANY ({})", statement.Bind(statuses));
}

}  // namespace vtr::store
