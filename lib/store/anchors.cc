#include "lib/store/anchors.h"

#include "lib/store/columns.h"

namespace vtr::store {

Result<std::vector<AnchorRow>> FindAnchors(Database& database, std::span<const Key> keys) {
  static const std::string sql = fmt::format(R"(
    SELECT {}
    FROM unnest($1::text[], $2::text[]) AS k(registry, digest),
         LATERAL (SELECT * FROM anchor WHERE digest = k.digest AND registry = k.registry LIMIT 1) t)",
                                             ColumnNames<AnchorRow>("t."));
  std::vector<AnchorRow> rows;
  RETURN_IF_ERROR(InBatches(keys, [&](auto batch) {
    return ReadRows(
        database.Query(sql, {ArrayOf(batch, &Key::registry), ArrayOf(batch, &Key::name)}), rows);
  }));
  return rows;
}

Status PutAnchors(Database& database, std::span<const AnchorRow> anchors) {
  static const std::string sql =
      fmt::format(R"(
    INSERT INTO anchor ({0}) SELECT * FROM unnest({1})
    ON CONFLICT (digest, registry) DO UPDATE SET ({0}) = ({2}))",
                  ColumnNames<AnchorRow>(), ArrayPlaceholders<AnchorRow>(),
                  ColumnNames<AnchorRow>("excluded."));
  return InBatches(anchors, [&](auto batch) { return database.Query(sql, ColumnArrays(batch)); });
}

Result<std::vector<AnchorRow>> FindAwaitedAnchors(Database& database, const std::string& registry,
                                                  bool genuine, ledger::Height height,
                                                  int64_t limit) {
  static const std::string sql = fmt::format(R"(
    SELECT {} FROM anchor t
    WHERE registry = $1::text AND is_genuine = $2::bool AND asked_height < $3::int8
      AND created IS NULL AND EXISTS (SELECT FROM dependency WHERE input = t.input OFFSET 0)
    ORDER BY asked_height LIMIT $4::int8)",
                                             ColumnNames<AnchorRow>());
  return ReadRows<AnchorRow>(database.Query(sql, {registry, genuine, height, limit}));
}

}  // namespace vtr::store
