#include "lib/store/subjects.h"

#include <algorithm>

#include "lib/store/columns.h"

namespace vtr::store {
namespace {

// The first column of `sql`, run for each batch of `inputs`.
template <typename T>
Result<std::vector<T>> QueryByInputs(Database& database, std::string_view sql,
                                     std::span<const trust::Input> inputs) {
  std::vector<T> values;
  RETURN_IF_ERROR(InBatches(inputs, [&](auto batch) -> Status {
    ASSIGN_OR_RETURN(const Rows rows, database.Query(sql, {ArrayOf(batch)}));
    for (size_t i = 0; i < rows.size(); ++i) values.push_back(rows.Get<T>(i, 0));
    return {};
  }));
  return values;
}

Status RunForDependencies(Database& database, std::string_view sql,
                          std::span<const Dependency> dependencies) {
  return InBatches(dependencies, [&](auto batch) {
    return database.Run(sql,
                        {ArrayOf(batch, &Dependency::input), ArrayOf(batch, &Dependency::subject)});
  });
}

}  // namespace

Result<std::vector<SubjectRow>> FindSubjects(Database& database,
                                             std::span<const std::string> keys) {
  static const std::string sql =
      fmt::format("SELECT {} FROM subject WHERE key = ANY ($1::text[])", ColumnNames<SubjectRow>());
  std::vector<SubjectRow> rows;
  RETURN_IF_ERROR(InBatches(
      keys, [&](auto batch) { return ReadRows(database.Query(sql, {ArrayOf(batch)}), rows); }));
  return rows;
}

Result<std::vector<std::string>> FindDueSubjects(Database& database, absl::Time now,
                                                 int64_t limit) {
  constexpr std::string_view kSql =
      "SELECT key FROM subject WHERE due_at <= $1::timestamptz ORDER BY due_at LIMIT $2::int8";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {now, limit}));
  return rows.Column<std::string>();
}

Result<std::vector<std::string>> AllSubjects(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query("SELECT key FROM subject"));
  return rows.Column<std::string>();
}

Result<int64_t> NextSubjectId(Database& database) {
  ASSIGN_OR_RETURN(const Rows rows, database.Query("SELECT coalesce(max(id), 0) + 1 FROM subject"));
  return rows.Get<int64_t>(0, 0);
}

Status PutSubjects(Database& database, std::span<const SubjectRow> subjects) {
  static const std::string sql =
      fmt::format(R"(
    INSERT INTO subject ({0}) SELECT * FROM unnest({1})
    ON CONFLICT (key) DO UPDATE SET ({0}) = ({2}))",
                  ColumnNames<SubjectRow>(), ArrayPlaceholders<SubjectRow>(),
                  ColumnNames<SubjectRow>("excluded."));
  return InBatches(subjects, [&](auto batch) { return database.Query(sql, ColumnArrays(batch)); });
}

Status PutClocks(Database& database, std::span<const SubjectRow> subjects) {
  constexpr std::string_view kSql = R"(
    UPDATE subject s
    SET requested_until = k.requested_until, revision = k.revision,
        verdict_revision = k.verdict_revision, evaluated_at = k.evaluated_at,
        evaluated_at_block = k.evaluated_at_block, expires_at = k.expires_at,
        standing_changes_at = k.standing_changes_at, due_at = k.due_at
    FROM (SELECT (SELECT ctid FROM subject WHERE id = k.id) AS place, k.*
          FROM unnest($1::int8[], $2::timestamptz[], $3::int8[], $4::int8[], $5::timestamptz[],
                      $6::int8[], $7::timestamptz[], $8::timestamptz[], $9::timestamptz[])
                 AS k(id, requested_until, revision, verdict_revision, evaluated_at,
                      evaluated_at_block, expires_at, standing_changes_at, due_at)
          OFFSET 0) k
    WHERE s.ctid = k.place)";
  using Row = SubjectRow;
  return InBatches(subjects, [&](auto batch) {
    const auto column = [&](auto member) { return ArrayOf(batch, member); };
    return database.Run(kSql,
                        {column(&Row::id), column(&Row::requested_until), column(&Row::revision),
                         column(&Row::verdict_revision), column(&Row::evaluated_at),
                         column(&Row::evaluated_at_block), column(&Row::expires_at),
                         column(&Row::standing_changes_at), column(&Row::due_at)});
  });
}

Status DeleteSubjects(Database& database, std::span<const std::string> keys) {
  return InBatches(keys, [&](auto batch) {
    return database.Run("DELETE FROM subject WHERE key = ANY ($1::text[])", {ArrayOf(batch)});
  });
}

Result<std::vector<SubjectClock>> FindClocks(Database& database,
                                             std::span<const std::string> keys) {
  constexpr std::string_view kSql = R"(
    SELECT evaluated_at, evaluated_at_block, expires_at, key, revision, verdict_revision
    FROM subject WHERE key = ANY ($1::text[]))";
  ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {ArrayOf(keys)}));
  std::vector<SubjectClock> clocks;
  for (size_t i = 0; i < rows.size(); ++i) {
    clocks.push_back(
        {{rows.Get<absl::Time>(i, 0), rows.Get<int64_t>(i, 1), rows.Get<absl::Time>(i, 2)},
         rows.Get<std::string>(i, 3),
         rows.Get<Revision>(i, 4),
         rows.Get<Revision>(i, 5)});
  }
  return clocks;
}

Status AddDependencies(Database& database, std::span<const Dependency> dependencies) {
  return RunForDependencies(database,
                            "INSERT INTO dependency SELECT * FROM unnest($1::int8[], $2::int8[])",
                            dependencies);
}

Status RemoveDependencies(Database& database, std::span<const Dependency> dependencies) {
  constexpr std::string_view kSql = R"(
    DELETE FROM dependency WHERE ctid = ANY (ARRAY(
      SELECT (SELECT ctid FROM dependency WHERE input = k.input AND subject = k.subject)
      FROM unnest($1::int8[], $2::int8[]) AS k(input, subject))))";
  return RunForDependencies(database, kSql, dependencies);
}

Result<std::vector<std::string>> FindDependants(Database& database,
                                                std::span<const trust::Input> inputs) {
  constexpr std::string_view kSql = R"(
    SELECT (SELECT key FROM subject WHERE id = d.subject)
    FROM (SELECT DISTINCT subject FROM dependency WHERE input = ANY ($1::int8[])) d)";
  return QueryByInputs<std::string>(database, kSql, inputs);
}

Result<std::vector<trust::Input>> FindInputsInUse(Database& database,
                                                  std::span<const trust::Input> inputs) {
  constexpr std::string_view kSql = R"(
    SELECT k.input
    FROM unnest($1::int8[]) AS k(input),
         LATERAL (SELECT FROM dependency WHERE input = k.input LIMIT 1) used)";
  return QueryByInputs<trust::Input>(database, kSql, inputs);
}

Result<std::vector<std::string>> FindUnusedUrls(Database& database, std::vector<std::string> urls) {
  std::vector<trust::Input> inputs;
  for (const std::string& url : urls) inputs.push_back(trust::input::Url(url));
  ASSIGN_OR_RETURN(auto in_use, FindInputsInUse(database, inputs));
  std::ranges::sort(in_use);
  std::erase_if(urls, [&](const std::string& url) {
    return std::ranges::binary_search(in_use, trust::input::Url(url));
  });
  return urls;
}

}  // namespace vtr::store
