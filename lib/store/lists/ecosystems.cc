#include "lib/store/lists/ledger_filters.h"
#include "lib/store/lists/words.h"

namespace vtr::store {
namespace {

Result<Selection> SelectEcosystems(Statement& statement, const search::EcosystemFilter& filter,
                                   search::EcosystemOrder order) {
  Conditions all;
  if (filter.did) all.Add("t.did = {}", statement.Bind(*filter.did));
  if (filter.trust_registry) {
    all.Add("t.id = {} AND t.registry = {}", statement.Bind(filter.trust_registry->id),
            statement.Bind(filter.trust_registry->registry));
  }
  if (filter.archived) all.Add("(t.archived IS NOT NULL) = {}", statement.Bind(*filter.archived));
  if (filter.confirmed)
    all.Add("{} = {}", IsConfirmed(statement), statement.Bind(*filter.confirmed));
  if (filter.statuses) all.Add(HasStatus(statement, *filter.statuses));
  if (filter.text) {
    ASSIGN_OR_RETURN(const Words words, WordsOf(*filter.text));
    all.Add(EcosystemHolds(statement, words));
  }

  Selection selection{EcosystemSource(statement) + " AND " + all.sql(),
                      {{"e.id"}, {"e.registry", true}},
                      order.descending};
  using Field = search::EcosystemOrder::Field;
  if (order.field != Field::kId) {
    selection.keys.insert(selection.keys.begin(),
                          {order.field == Field::kTrustDeposit ? "e.deposit" : "e.permissions"});
  }
  return selection;
}

Selection SelectParticipants(Statement& statement, const search::ParticipantFilter& filter) {
  return {"FROM permission p WHERE " + PermissionMatches(statement, filter),
          {{"p.id"}, {"p.registry", true}}};
}

// The participants of the trust registry `k`, which EachOf provides.
Selection SelectParticipantsOfOne(Statement& statement, const search::ParticipantFilter& filter) {
  Selection selection = SelectParticipants(statement, filter);
  selection.source += fmt::format(R"(
    AND p.registry = k.registry AND p.schema_id = ANY (ARRAY(
      SELECT s.id FROM credential_schema s
      WHERE s.trust_registry_id = k.id AND s.registry = k.registry AND {})))",
                                  statement.Live("s"));
  return selection;
}

// Runs `select` for each trust registry. The first column says which, counting from 1.
Result<Rows> EachOf(Statement& statement, std::span<const Key> trust_registries,
                    const std::string& select) {
  std::vector<std::string> registries;
  std::vector<int64_t> ids;
  for (const Key& key : trust_registries) {
    registries.push_back(key.registry);
    ids.push_back(key.id);
  }
  return statement.Run(fmt::format(R"(
    SELECT k.number, found.*
    FROM unnest({}, {}) WITH ORDINALITY AS k(registry, id, number), LATERAL ({}) found)",
                                   statement.Bind(registries), statement.Bind(ids), select));
}

}  // namespace

Positions ListEcosystems(const Scope& scope, const search::EcosystemFilter& filter,
                         search::EcosystemOrder order, const Window& window) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectEcosystems(statement, filter, order));
  return ReadWindow(statement, selection, window);
}

Result<int64_t> CountEcosystems(const Scope& scope, const search::EcosystemFilter& filter) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const Selection selection, SelectEcosystems(statement, filter, {}));
  return CountRows(statement, selection);
}

Positions ListParticipants(const Scope& scope, const search::ParticipantFilter& filter,
                           const Window& window) {
  Statement statement(scope);
  return ReadWindow(statement, SelectParticipants(statement, filter), window);
}

Result<int64_t> CountParticipants(const Scope& scope, const search::ParticipantFilter& filter) {
  Statement statement(scope);
  return CountRows(statement, SelectParticipants(statement, filter));
}

Result<std::vector<std::vector<Position>>> ListParticipantsOf(
    const Scope& scope, std::span<const Key> trust_registries,
    const search::ParticipantFilter& filter, const Window& window) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const std::string select,
                   WindowSql(statement, SelectParticipantsOfOne(statement, filter), window));
  ASSIGN_OR_RETURN(const Rows rows, EachOf(statement, trust_registries, select));
  std::vector<std::vector<Position>> lists(trust_registries.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    lists.at(rows.Get<size_t>(i, 0) - 1)
        .push_back({rows.Get<std::string>(i, 1), rows.Get<std::string>(i, 2)});
  }
  return lists;
}

Result<std::vector<int64_t>> CountParticipantsOf(const Scope& scope,
                                                 std::span<const Key> trust_registries,
                                                 const search::ParticipantFilter& filter) {
  Statement statement(scope);
  const std::string select = "SELECT count(*) " + SelectParticipantsOfOne(statement, filter).source;
  ASSIGN_OR_RETURN(const Rows rows, EachOf(statement, trust_registries, select));
  std::vector<int64_t> counts(trust_registries.size());
  for (size_t i = 0; i < rows.size(); ++i)
    counts.at(rows.Get<size_t>(i, 0) - 1) = rows.Get<int64_t>(i, 1);
  return counts;
}

}  // namespace vtr::store
