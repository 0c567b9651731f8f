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

}  // namespace vtr::store
