#include "lib/store/resources.h"

#include "lib/store/columns.h"

namespace vtr::store {

Result<std::vector<Resource>> FindResources(Database& database, std::span<const std::string> urls) {
  static const std::string sql =
      fmt::format("SELECT {} FROM resource WHERE url = ANY ($1::text[])", ColumnNames<Resource>());
  std::vector<Resource> rows;
  RETURN_IF_ERROR(InBatches(
      urls, [&](auto batch) { return ReadRows(database.Query(sql, {ArrayOf(batch)}), rows); }));
  return rows;
}

Result<std::vector<Resource>> FindDueResources(Database& database, absl::Time now, int64_t limit) {
  static const std::string sql = fmt::format(
      "SELECT {} FROM resource WHERE due_at <= $1::timestamptz ORDER BY due_at LIMIT $2::int8",
      ColumnNames<Resource>());
  return ReadRows<Resource>(database.Query(sql, {now, limit}));
}

Result<std::vector<std::string>> FindGivenUp(Database& database, const std::string& after,
                                             int64_t limit) {
  constexpr std::string_view kSql = R"(
    SELECT url FROM resource WHERE error <> '' AND url > $1::text AND NOT isfinite(due_at)
    ORDER BY url LIMIT $2::int8)";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {after, limit}));
  return rows.Column<std::string>();
}

Status PutResources(Database& database, std::span<const Resource> resources) {
  static const std::string sql = fmt::format(R"(
    INSERT INTO resource ({0}) SELECT * FROM unnest({1})
    ON CONFLICT (url) DO UPDATE SET ({0}) = ({2}))",
                                             ColumnNames<Resource>(), ArrayPlaceholders<Resource>(),
                                             ColumnNames<Resource>("excluded."));
  return InBatches(resources, [&](auto batch) { return database.Query(sql, ColumnArrays(batch)); });
}

Status DeleteResources(Database& database, std::span<const std::string> urls) {
  return InBatches(urls, [&](auto batch) {
    return database.Run("DELETE FROM resource WHERE url = ANY ($1::text[])", {ArrayOf(batch)});
  });
}

Status RescheduleResources(Database& database, const FetchTimers& timers) {
  return database.Run(
      R"sql(
    UPDATE resource
    SET due_at = CASE WHEN failing_since IS NULL
                      THEN tried_at + make_interval(secs => $1::float8 - $4::float8 / 4096 *
                        (hashtext(coalesce(substring(link FROM '"did":"([^"]+)"'), url)) & 4095))
                      ELSE least(tried_at + make_interval(secs => $2::float8),
                                 failing_since + make_interval(secs => $3::float8)) END
    WHERE due_at < 'infinity')sql",
      {absl::ToDoubleSeconds(timers.cache_ttl), absl::ToDoubleSeconds(timers.retry_interval),
       absl::ToDoubleSeconds(timers.retry_window), absl::ToDoubleSeconds(timers.spread)});
}

}  // namespace vtr::store
