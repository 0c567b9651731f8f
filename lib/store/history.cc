#include "lib/store/history.h"

#include "lib/base/text.h"

namespace vtr::store {

Result<std::optional<ledger::Height>> FirstHeightSince(Database& database, Revision head,
                                                       const std::string& registry,
                                                       absl::Time since) {
  ASSIGN_OR_RETURN(const auto in_force, FindRevisionAtTime(database, head, since));
  const Revision first = in_force ? in_force->id : 1;
  constexpr std::string_view kSql = R"(
    SELECT height FROM revision
    WHERE id BETWEEN greatest($1::int8, (SELECT oldest_revision FROM head)) AND $2::int8
      AND registry || '' = $3::text
    ORDER BY id LIMIT 1)";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {first, head, registry}));
  if (rows.empty()) return std::nullopt;
  return ParseInt(*rows.cell(0, 0));
}

}  // namespace vtr::store
