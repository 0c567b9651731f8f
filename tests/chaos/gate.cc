#include "tests/chaos/gate.h"

namespace vtr::test {

Gate::Gate(Cluster& cluster, std::string table)
    : cluster_(cluster), table_(std::move(table)), database_(cluster.postgres().url(), "gate") {
  Must(database_.RunScript(fmt::format(
      "SET idle_in_transaction_session_timeout = 0; BEGIN; LOCK {} IN SHARE MODE", table_)));
}

void Gate::AwaitWriter() {
  constexpr std::string_view kSql = R"(
    SELECT FROM pg_locks
    WHERE relation = $1::text::regclass AND mode = 'RowExclusiveLock' AND NOT granted)";
  cluster_.Await("a write to " + table_,
                 [&] { return !Must(database_.Query(kSql, {table_})).empty(); });
}

}  // namespace vtr::test
