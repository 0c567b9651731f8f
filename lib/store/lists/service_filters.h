#pragma once

#include <string>

#include "lib/store/lists/statement.h"

// Conditions on services and their credentials, as SQL. For lib/store's own use.
namespace vtr::store {

// Joins the listing `l` to the facts `f` of the trustable credentials that it presents. The
// assessment follows from the DID; with "=" the planner would count it as a second rare
// coincidence, expect no rows, and sort them all for one page.
inline constexpr std::string_view kPresents =
    "f.did = l.did AND f.assessment BETWEEN l.assessment AND l.assessment "
    "AND f.needs_issuer <> ALL (l.unverifiable)";

// "FROM … WHERE …" for the facts `f` of the operator credential of the delegated listing `l`.
std::string OperatorFacts(Statement& statement);

// Whether the facts `f` of the listing `l` pass the filter.
Result<std::string> CredentialMatches(Statement& statement, const search::CredentialFilter& filter);

// Whether the listing `l` exists and passes the filter.
Result<std::string> ServiceMatches(Statement& statement, const search::ServiceFilter& filter);

// Lists hold Verifiable Services unless they are asked for others.
std::vector<trust::TrustStatus> OrVerifiable(const search::Statuses& statuses);

}  // namespace vtr::store
