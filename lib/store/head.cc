#include "lib/store/head.h"

#include "lib/store/record.h"

namespace vtr::store {
namespace {

using Marks = std::optional<std::vector<Mark>>;

std::optional<ledger::Height> HeightIn(const Rows& rows, size_t row, size_t column) {
  const auto height = rows.Get<ledger::Height>(row, column);
  return height < 0 ? std::nullopt : std::optional(height);
}

Result<std::optional<RevisionInfo>> FirstRevisionIn(const Result<Rows>& rows) {
  RETURN_IF_ERROR(rows);
  if (rows->empty()) return std::nullopt;
  return RevisionInfo{rows->Get<Revision>(0, 0), rows->Get<absl::Time>(0, 1),
                      rows->Get<ledger::Height>(0, 2)};
}

}  // namespace

Result<Head> ReadHead(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query(R"(
    SELECT revision, verdict_settings, fetch_settings,
           id, production, height, cursor, indexer_height, unreachable, rules, oldest_revision,
           sync_stage, sync_done, sync_total
    FROM head LEFT JOIN registry ON true
    ORDER BY position)"));
  Head head{.revision = rows.Get<Revision>(0, 0),
            .oldest_revision = rows.Get<Revision>(0, 10),
            .verdict_settings = rows.Get<std::string>(0, 1),
            .fetch_settings = rows.Get<std::string>(0, 2),
            .progress = {rows.Get<std::string>(0, 11), rows.Get<int64_t>(0, 12),
                         rows.Get<int64_t>(0, 13)}};
  ASSIGN_OR_RETURN(head.rules, FromRecord<trust::Rules>(*rows.cell(0, 9)));
  for (size_t i = 0; i < rows.size() && rows.cell(i, 3); ++i) {
    ASSIGN_OR_RETURN(auto cursor, FromRecord<std::optional<ledger::Cursor>>(*rows.cell(i, 6)));
    head.registries.push_back({.id = rows.Get<std::string>(i, 3),
                               .production = rows.Get<bool>(i, 4),
                               .height = HeightIn(rows, i, 5),
                               .cursor = std::move(cursor),
                               .indexer_height = HeightIn(rows, i, 7),
                               .unreachable = rows.Get<bool>(i, 8)});
  }
  return head;
}

Status Configure(Database& database, const Head& head) {
  return database.Run(R"(
    WITH settings AS (
           UPDATE head SET verdict_settings = $3::text, fetch_settings = $4::text, rules = $5::text),
         dropped AS (DELETE FROM registry WHERE id <> ALL ($1::text[]))
    INSERT INTO registry (id, production, position)
    SELECT id, production, number - 1
    FROM unnest($1::text[], $2::bool[]) WITH ORDINALITY AS r(id, production, number)
    ON CONFLICT (id) DO UPDATE SET production = excluded.production, position = excluded.position)",
                      {ArrayOf(head.registries, &RegistryState::id),
                       ArrayOf(head.registries, &RegistryState::production), head.verdict_settings,
                       head.fetch_settings, ToRecord(head.rules)});
}

Status PutCursor(Database& database, const std::string& registry, const ledger::Cursor& cursor) {
  return database.Run("UPDATE registry SET cursor = $2::text WHERE id = $1::text",
                      {registry, ToRecord(std::optional(cursor))});
}

Status PutIndexerState(Database& database, const std::string& registry,
                       std::optional<ledger::Height> tip) {
  return database.Run(R"(
    UPDATE registry
    SET unreachable = $2::int8 < 0,
        indexer_height = CASE WHEN $2 < 0 THEN indexer_height ELSE $2 END
    WHERE id = $1::text)",
                      {registry, tip.value_or(-1)});
}

Status PutProgress(Database& database, const SyncProgress& progress) {
  return database.Run(
      "UPDATE head SET sync_stage = $1::text, sync_done = $2::int8, sync_total = $3::int8",
      {progress.stage, progress.done, progress.total});
}

Status AddDirty(Database& database, const DirtySubjects& dirty) {
  return database.Run("INSERT INTO dirty VALUES ($1::int8, $2::text)",
                      {dirty.urge, ToRecord(dirty.subjects)});
}

Result<std::vector<DirtySubjects>> ReadDirty(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query("SELECT urge, subjects FROM dirty"));
  std::vector<DirtySubjects> dirty;
  for (size_t i = 0; i < rows.size(); ++i) {
    ASSIGN_OR_RETURN(auto subjects, FromRecord<std::vector<std::string>>(*rows.cell(i, 1)));
    dirty.push_back({rows.Get<Urge>(i, 0), std::move(subjects)});
  }
  return dirty;
}

Status PublishHeights(Database& database) {
  return database.Run(R"(
    UPDATE registry SET height = (cursor::json ->> 'height')::int8
    WHERE height <> (cursor::json ->> 'height')::int8)");
}

Status PublishRevision(Database& database, const RevisionInfo& revision, const Marks& changed) {
  RETURN_IF_ERROR(PublishHeights(database));
  // The head moves by compare-and-set, and revisions' times never go back, even if clocks do.
  constexpr std::string_view kSql = R"(
    WITH cleared AS (DELETE FROM dirty),
         moved AS (UPDATE head SET revision = $1::int8, sync_total = 0
                   WHERE revision = $1::int8 - 1 RETURNING revision)
    INSERT INTO revision (id, committed_at, registry, height, changed)
    SELECT revision, greatest($2::timestamptz, (SELECT committed_at FROM revision WHERE id = $1 - 1)),
           (SELECT id FROM registry WHERE position = 0), $3::int8, $4::text
    FROM moved
    RETURNING id)";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {revision.id, revision.committed_at,
                                                          revision.height, ToRecord(changed)}));
  if (rows.empty()) return Fail(Code::kGone, "revision {} does not follow the head", revision.id);
  return {};
}

Result<Marks> ReadChanges(Database& database, Revision after, Revision until) {
  constexpr Revision kMostRevisions = 1000;
  if (until < after || until - after > kMostRevisions) return std::nullopt;
  constexpr std::string_view kSql =
      "SELECT changed FROM revision WHERE id > $1::int8 AND id <= $2::int8";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {after, until}));
  if (static_cast<Revision>(rows.size()) != until - after) return std::nullopt;
  std::vector<Mark> all;
  for (size_t i = 0; i < rows.size(); ++i) {
    ASSIGN_OR_RETURN(const Marks marks, FromRecord<Marks>(*rows.cell(i, 0)));
    if (!marks) return std::nullopt;
    all.insert(all.end(), marks->begin(), marks->end());
  }
  return all;
}

Result<std::optional<RevisionInfo>> FindRevisionAtHeight(Database& database, Revision head,
                                                         const std::string& registry,
                                                         ledger::Height height) {
  constexpr std::string_view kSql = R"(
    SELECT id, committed_at, height FROM revision
    WHERE registry = $2::text AND height <= $3::int8
      AND id + 0 BETWEEN (SELECT oldest_revision FROM head) AND $1::int8
    ORDER BY height DESC, id DESC LIMIT 1)";
  return FirstRevisionIn(database.Query(kSql, {head, registry, height}));
}

Result<std::optional<RevisionInfo>> FindRevisionAtTime(Database& database, Revision head,
                                                       absl::Time time) {
  constexpr std::string_view kSql = R"(
    SELECT id, committed_at, height FROM revision
    WHERE committed_at <= $2::timestamptz
      AND id + 0 BETWEEN (SELECT oldest_revision FROM head) AND $1::int8
    ORDER BY committed_at DESC, id DESC LIMIT 1)";
  return FirstRevisionIn(database.Query(kSql, {head, time}));
}

}  // namespace vtr::store
