#include "lib/store/failures.h"

#include "lib/store/lists/statement.h"
#include "lib/store/record.h"

namespace vtr::store {
namespace {

// PostgreSQL's JSON operators refuse a text that has a NUL anywhere.
constexpr std::string_view kLinkJson = R"(replace(link, '\u0000', '\u0020')::json)";

Selection FailuresWhere(Statement& statement, const FailureFilter& filter) {
  Conditions where;
  where.Add("error <> ''");
  where.Add("(due_at = 'infinity') = {}", statement.Bind(filter.given_up));
  if (filter.passing) where.Add("passing = {}", statement.Bind(*filter.passing));
  if (filter.url_prefix) where.Add("starts_with(url, {})", statement.Bind(*filter.url_prefix));
  if (filter.did) where.Add("{1} ->> 'did' = {0}", statement.Bind(*filter.did), kLinkJson);
  if (filter.kind) {
    where.Add("coalesce(({1} ->> 'kind')::int8, 0) = {0}", statement.Bind(*filter.kind), kLinkJson);
  }
  return {.source = "FROM resource WHERE " + where.sql(), .keys = {{"url", /*is_text=*/true}}};
}

Result<FailingResource> FailureIn(const Rows& rows, size_t row) {
  ASSIGN_OR_RETURN(trust::Link link, FromRecord<trust::Link>(*rows.cell(row, 1)));
  return FailingResource{.url = rows.Get<std::string>(row, 0),
                         .kind = link.kind,
                         .did = std::move(link.did),
                         .error = rows.Get<std::string>(row, 2),
                         .passing = rows.Get<bool>(row, 3),
                         .has_copy = rows.Get<bool>(row, 4),
                         .first_failure_at = rows.Get<OptionalTime>(row, 5),
                         .last_retry_at = rows.Get<absl::Time>(row, 6),
                         .next_retry_at = rows.Get<OptionalTime>(row, 7)};
}

}  // namespace

Result<std::vector<FailingResource>> ListFailures(const Scope& scope, const FailureFilter& filter,
                                                  const Window& window) {
  Statement statement(scope);
  ASSIGN_OR_RETURN(const std::string page,
                   WindowSql(statement, FailuresWhere(statement, filter), window));
  const std::string sql = fmt::format(R"(
    SELECT url, link, error, passing, document <> '', failing_since, tried_at,
           nullif(due_at, 'infinity')
    FROM ({}) page JOIN resource ON url = key0
    ORDER BY url {})",
                                      page, window.from_the_end ? "DESC" : "ASC");
  ASSIGN_OR_RETURN(const Rows rows, statement.Run(sql));
  std::vector<FailingResource> failures;
  for (size_t row = 0; row < rows.size(); ++row) {
    ASSIGN_OR_RETURN(failures.emplace_back(), FailureIn(rows, row));
  }
  return failures;
}

Result<int64_t> CountFailures(const Scope& scope, const FailureFilter& filter) {
  Statement statement(scope);
  return CountRows(statement, FailuresWhere(statement, filter));
}

}  // namespace vtr::store
