#include "lib/store/lease.h"

namespace vtr::store {
namespace {

Status RequireLeaderRow(const Result<Rows>& rows) {
  RETURN_IF_ERROR(rows);
  if (rows->empty()) return Fail(Code::kGone, "another ingestor has taken the lead");
  return {};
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
