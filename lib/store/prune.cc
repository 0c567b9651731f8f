#include "lib/store/prune.h"

#include <vector>

namespace vtr::store {
namespace {

// `batch` selects the `ctid` and `key` of up to $2 rows past the key $1, and `unused` says which of
// those rows, as `t`, to delete. $3 is the spared documents.
Sweep SweepOf(std::string_view table, std::string_view batch, std::string_view unused) {
  return {std::string(table), fmt::format(R"(
    WITH given AS (SELECT $1::text, $2::int8, $3::text[]),
         batch AS MATERIALIZED ({1}),
         deleted AS (DELETE FROM {0} t WHERE ctid = ANY (ARRAY(SELECT ctid FROM batch)) AND {2}
                     RETURNING 1)
    SELECT count(*), max(key)::text, (SELECT count(*) FROM deleted) FROM batch)",
                                          table, batch, unused)};
}

Sweep OfEndedVersions(std::string_view table) {
  return SweepOf(table,
                 fmt::format(R"(
    SELECT ctid, rev_to AS key FROM {}
    WHERE rev_to < 9223372036854775807 AND rev_to <= (SELECT oldest_revision FROM head)
    ORDER BY rev_to LIMIT $2::int8)",
                             table),
                 "true");
}

Sweep OfChanges() {
  return SweepOf("verdict_change", R"(
    SELECT ctid, revision AS key FROM verdict_change
    WHERE revision < (SELECT oldest_revision FROM head)
    ORDER BY revision LIMIT $2::int8)",
                 "true");
}

Sweep OfRevisions() {
  return SweepOf("revision", R"(
    SELECT ctid, id AS key FROM revision
    WHERE id > ('0' || $1::text)::int8 AND id < (SELECT oldest_revision FROM head)
    ORDER BY id LIMIT $2::int8)",
                 R"(
        NOT EXISTS (SELECT FROM trust_registry    WHERE rev_from = t.id OFFSET 0)
    AND NOT EXISTS (SELECT FROM credential_schema WHERE rev_from = t.id OFFSET 0)
    AND NOT EXISTS (SELECT FROM permission        WHERE rev_from = t.id OFFSET 0))");
}

Sweep OfDocuments() {
  return SweepOf("document", R"(
    SELECT ctid, hash AS key FROM document WHERE hash > $1::text ORDER BY hash LIMIT $2::int8)",
                 R"(
        NOT EXISTS (SELECT FROM resource WHERE document   = t.hash OFFSET 0)
    AND NOT EXISTS (SELECT FROM verdict  WHERE assessment = t.hash OFFSET 0)
    AND hash NOT IN (SELECT unnest($3::text[])))");
}

// A batch takes all the facts of its DIDs, since the next one starts past the last of them.
Sweep OfFacts() {
  return SweepOf("credential_fact", R"(
    SELECT ctid, did AS key FROM credential_fact WHERE did > $1::text
    ORDER BY did FETCH FIRST ($2::int8) ROWS WITH TIES)",
                 "NOT EXISTS (SELECT FROM verdict WHERE assessment = t.assessment OFFSET 0)");
}

Sweep OfDocumentWords() {
  return SweepOf("document_words", R"(
    SELECT ctid, hash AS key FROM document_words WHERE hash > $1::text
    ORDER BY hash LIMIT $2::int8)",
                 R"(
    hash NOT IN (SELECT document FROM framework, json_to_recordset(documents::json) AS d(document text)
                 WHERE document IS NOT NULL))");
}

Sweep OfAnchors() {
  return SweepOf("anchor", R"(
    SELECT ctid, digest AS key FROM anchor WHERE digest > $1::text
    ORDER BY digest FETCH FIRST ($2::int8) ROWS WITH TIES)",
                 "NOT EXISTS (SELECT FROM dependency WHERE input = t.input OFFSET 0)");
}

std::vector<Sweep> MakeSweeps() {
  std::vector<Sweep> sweeps;
  for (const std::string_view table :
       {"trust_registry", "credential_schema", "permission", "permission_session",
        "directory_entry", "trust_deposit", "parameter", "corporation", "exchange_rate", "verdict",
        "schema_credential", "framework", "listing", "heading", "did_totals", "ecosystem_totals"}) {
    sweeps.push_back(OfEndedVersions(table));
  }
  sweeps.insert(sweeps.end(), {OfChanges(), OfRevisions(), OfDocuments(), OfFacts(),
                               OfDocumentWords(), OfAnchors()});
  return sweeps;
}

}  // namespace

Status RaiseOldestRevision(Database& database, absl::Time since) {
  constexpr std::string_view kSql = R"(
    UPDATE head SET oldest_revision = in_force.id
    FROM (SELECT id FROM revision WHERE committed_at <= $1::timestamptz
          ORDER BY committed_at DESC, id DESC LIMIT 1) in_force
    WHERE oldest_revision < in_force.id)";
  return database.Run(kSql, {since});
}

Result<int64_t> Sweep::Step(Database& database, SweepPosition& position, int64_t limit,
                            std::span<const std::string> spared) const {
  ASSIGN_OR_RETURN(const Rows rows, database.Query(sql, {position.after, limit, ArrayOf(spared)}));
  position = {.after = rows.Get<std::string>(0, 1), .done = rows.Get<int64_t>(0, 0) < limit};
  return rows.Get<int64_t>(0, 2);
}

std::span<const Sweep> AllSweeps() {
  static const std::vector<Sweep> sweeps = MakeSweeps();
  return sweeps;
}

}  // namespace vtr::store
