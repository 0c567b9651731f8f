#include "lib/store/lease.h"

namespace vtr::store {
namespace {

Status RequireLeaderRow(const Result<Rows>& rows) {
  RETURN_IF_ERROR(rows);
  if (rows->empty()) return Fail(Code::kGone, "another ingestor has taken the lead");
  return {};
}

// A leader that is frozen or cut off in the middle of a statement holds its lock on the leader row
// for as long as its connection lives. Once its lease has run out, that connection is ended.
Status EvictLapsedLeader(Database& database) {
  return database.Run(R"(
    SELECT pg_terminate_backend(l.pid)
    FROM pg_locks l JOIN pg_stat_activity a USING (pid)
    WHERE (SELECT expires_at < clock_timestamp() FROM leader)
      AND l.relation = 'leader'::regclass AND l.mode <> 'AccessShareLock'
      AND a.datname = current_database() AND a.usename = current_user
      AND a.xact_start < clock_timestamp() - interval '2 seconds')");
}

}  // namespace

Result<std::optional<Epoch>> AcquireLease(Database& database) {
  constexpr std::string_view kSql = R"(
    UPDATE leader
    SET epoch = epoch + 1, expires_at = clock_timestamp() + make_interval(secs => $1::float8),
        backend_pid = pg_backend_pid(), endpoint = '', bus_key = ''
    WHERE expires_at < clock_timestamp()
       OR NOT EXISTS (SELECT FROM pg_stat_get_activity(backend_pid))
    RETURNING epoch)";
  RETURN_IF_ERROR(EvictLapsedLeader(database));
  std::optional<Epoch> epoch;
  // Were a crash to lose the new epoch, it could be given out twice.
  RETURN_IF_ERROR(database.Transact(Database::Commit::kDurable, [&]() -> Status {
    ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {absl::ToDoubleSeconds(kLeaseTerm)}));
    if (!rows.empty()) epoch = rows.Get<Epoch>(0, 0);
    return {};
  }));
  return epoch;
}

Status RenewLease(Database& database, Epoch epoch) {
  constexpr std::string_view kSql = R"(
    UPDATE leader
    SET expires_at = clock_timestamp() + make_interval(secs => $2::float8),
        backend_pid = pg_backend_pid()
    WHERE epoch = $1::int8
    RETURNING epoch)";
  return RequireLeaderRow(database.Query(kSql, {epoch, absl::ToDoubleSeconds(kLeaseTerm)}));
}

Status TransactAsLeader(Database& database, Epoch epoch, Database::Commit commit,
                        const std::function<Status()>& body) {
  return database.Transact(commit, [&]() -> Status {
    RETURN_IF_ERROR(RequireLeaderRow(
        database.Query("SELECT epoch FROM leader WHERE epoch = $1::int8 FOR KEY SHARE", {epoch})));
    return body();
  });
}

Status AdvertiseBus(Database& database, Epoch epoch, const BusAddress& address) {
  constexpr std::string_view kSql = R"(
    UPDATE leader SET endpoint = $2::text, bus_key = $3::text WHERE epoch = $1::int8
    RETURNING epoch)";
  return RequireLeaderRow(database.Query(kSql, {epoch, address.endpoint, address.key}));
}

Result<BusAddress> FindBus(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query("SELECT endpoint, bus_key FROM leader"));
  return BusAddress{rows.Get<std::string>(0, 0), rows.Get<std::string>(0, 1)};
}

}  // namespace vtr::store
