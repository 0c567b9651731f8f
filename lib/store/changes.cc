#include "lib/store/changes.h"

#include "lib/store/columns.h"

namespace vtr::store {
namespace {

int64_t StatusNumber(std::optional<trust::TrustStatus> status) {
  return status ? static_cast<int64_t>(*status) : -1;
}

std::optional<trust::TrustStatus> StatusIn(const Rows& rows, size_t row, size_t column) {
  if (rows.Get<int64_t>(row, column) < 0) return std::nullopt;
  return rows.Get<trust::TrustStatus>(row, column);
}

Result<std::vector<VerdictChange>> ChangesIn(const Result<Rows>& found) {
  RETURN_IF_ERROR(found);
  const Rows& rows = *found;
  std::vector<VerdictChange> changes;
  for (size_t i = 0; i < rows.size(); ++i) {
    changes.push_back({rows.Get<Revision>(i, 0), rows.Get<std::string>(i, 1), StatusIn(rows, i, 2),
                       StatusIn(rows, i, 3), rows.Get<trust::Reason>(i, 4), rows.Get<bool>(i, 5),
                       rows.Get<int64_t>(i, 6), rows.Get<absl::Time>(i, 7)});
  }
  return changes;
}

}  // namespace

Status AppendChanges(Database& database, std::span<const VerdictChange> changes) {
  constexpr std::string_view kSql = R"(
    INSERT INTO verdict_change
    SELECT * FROM unnest($1::int8[], $2::text[], $3::int8[], $4::int8[], $5::int8[], $6::bool[],
                         $7::int8[], $8::timestamptz[]))";
  using Change = VerdictChange;
  return InBatches(changes, [&](auto batch) {
    return database.Run(
        kSql,
        {ArrayOf(batch, &Change::revision), ArrayOf(batch, &Change::did),
         ArrayOf(batch, [](const Change& change) { return StatusNumber(change.previous_status); }),
         ArrayOf(batch, [](const Change& change) { return StatusNumber(change.status); }),
         ArrayOf(batch, &Change::reason), ArrayOf(batch, &Change::production),
         ArrayOf(batch, &Change::block_height), ArrayOf(batch, &Change::time)});
  });
}

Result<std::vector<VerdictChange>> ReadVerdictChanges(Database& database,
                                                      const ChangePosition& position, Revision head,
                                                      std::span<const std::string> dids,
                                                      int64_t limit) {
  constexpr std::string_view kOfAll = R"(
    SELECT * FROM verdict_change
    WHERE (revision, did) > ($1::int8, $2::text) AND revision <= $3::int8
    ORDER BY revision, did LIMIT $4::int8)";
  constexpr std::string_view kOfSome = R"(
    SELECT c.*
    FROM unnest($5::text[]) AS k(did),
         LATERAL (SELECT * FROM verdict_change
                  WHERE did = k.did AND revision BETWEEN $1::int8 AND $3::int8
                    AND (revision > $1::int8 OR did > $2::text)
                  ORDER BY revision LIMIT $4::int8) c
    ORDER BY c.revision, c.did LIMIT $4::int8)";
  std::vector<Parameter> parameters = {position.revision, position.did, head, limit};
  if (!dids.empty()) parameters.emplace_back(ArrayOf(dids));
  return ChangesIn(database.Query(dids.empty() ? kOfAll : kOfSome, parameters));
}

Result<std::vector<VerdictChange>> ReadLatestChanges(Database& database, const std::string& did,
                                                     Revision head, int64_t limit) {
  constexpr std::string_view kSql = R"(
    SELECT * FROM verdict_change WHERE did = $1::text AND revision <= $2::int8
    ORDER BY revision DESC LIMIT $3::int8)";
  return ChangesIn(database.Query(kSql, {did, head, limit}));
}

}  // namespace vtr::store
