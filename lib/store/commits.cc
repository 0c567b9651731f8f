#include "lib/store/commits.h"

namespace vtr::store {

Result<Extent> ReadExtent(Database& database, Revision revision) {
  constexpr std::string_view kSql = R"(
    SELECT oldest_revision, revision, (SELECT committed_at FROM revision WHERE id = $1::int8)
    FROM head)";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {revision}));
  if (rows.empty()) return Fail(Code::kUnavailable, "PostgreSQL: the table head is empty");
  return Extent{rows.Get<Revision>(0, 0), rows.Get<Revision>(0, 1), rows.Get<OptionalTime>(0, 2)};
}

Result<std::map<Revision, absl::Time>> FindCommitTimes(Database& database,
                                                       std::span<const Revision> revisions) {
  constexpr std::string_view kSql =
      "SELECT id, committed_at FROM revision WHERE id = ANY ($1::int8[])";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {ArrayOf(revisions)}));
  std::map<Revision, absl::Time> times;
  for (size_t i = 0; i < rows.size(); ++i) {
    times[rows.Get<Revision>(i, 0)] = rows.Get<absl::Time>(i, 1);
  }
  return times;
}

}  // namespace vtr::store
