#include "lib/store/census.h"

namespace vtr::store {

Result<Census> TakeCensus(Database& database) {
  ASSIGN_OR_RETURN(const Rows failing, database.Query(R"(
    SELECT count(*) FILTER (WHERE isfinite(due_at)), count(*) FILTER (WHERE NOT isfinite(due_at))
    FROM resource WHERE error <> '')"));
  Census census{.retrying = failing.Get<int64_t>(0, 0), .given_up = failing.Get<int64_t>(0, 1)};

  constexpr char kVerdicts[] =
      "SELECT status, count(*) FROM verdict WHERE rev_to = 9223372036854775807 GROUP BY status";
  ASSIGN_OR_RETURN(const Rows verdicts, database.QueryOnce(kVerdicts, {}, {}));
  for (size_t i = 0; i < verdicts.size(); ++i) {
    census.verdicts[verdicts.Get<trust::TrustStatus>(i, 0)] = verdicts.Get<int64_t>(i, 1);
  }
  return census;
}

Result<OptionalTime> LastCommitTime(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query("SELECT max(committed_at) FROM revision"));
  return rows.Get<OptionalTime>(0, 0);
}

}  // namespace vtr::store
