#include "lib/store/versioned.h"

#include "lib/crypto/digest.h"
#include "lib/store/columns.h"

namespace vtr::store {
namespace {

struct Layout {
  std::string_view table;
  // How a row `t` matches a Key `k`.
  std::string_view match;
};

constexpr std::string_view kById = "t.registry = k.registry AND t.id = k.id";

template <typename Row>
constexpr Layout kLayout;
template <>
constexpr Layout kLayout<ledger::TrustRegistry> = {"trust_registry", kById};
template <>
constexpr Layout kLayout<ledger::CredentialSchema> = {"credential_schema", kById};
template <>
constexpr Layout kLayout<ledger::Permission> = {"permission", kById};
template <>
constexpr Layout kLayout<ledger::Session> = {"permission_session",
                                             "t.registry = k.registry AND t.id = k.name"};
template <>
constexpr Layout kLayout<ledger::DirectoryEntry> = {"directory_entry",
                                                    "t.registry = k.registry AND t.did = k.name"};
template <>
constexpr Layout kLayout<ledger::TrustDeposit> = {"trust_deposit",
                                                  "t.registry = k.registry AND t.account = k.name"};
template <>
constexpr Layout kLayout<ledger::Parameter> = {"parameter",
                                               "t.registry = k.registry AND t.name = k.name"};
template <>
constexpr Layout kLayout<ledger::Corporation> = {"corporation", kById};
template <>
constexpr Layout kLayout<ledger::ExchangeRate> = {"exchange_rate",
                                                  "t.registry = k.registry AND t.pair = k.name"};
template <>
constexpr Layout kLayout<VerdictRow> = {"verdict", "t.did = k.name"};
template <>
constexpr Layout kLayout<SchemaCredentialRow> = {"schema_credential", "t.url = k.name"};
template <>
constexpr Layout kLayout<FrameworkRow> = {"framework",
                                          "t.registry = k.registry AND t.trust_registry_id = k.id"};

template <>
constexpr Layout kLayout<DidTotals> = {"did_totals", "t.did = k.name"};
template <>
constexpr Layout kLayout<EcosystemTotals> = {"ecosystem_totals", kById};
template <>
constexpr Layout kLayout<Heading> = {"heading",
                                     "t.registry = k.registry AND t.id = k.id AND t.kind = k.name"};

struct Grouping {
  std::string_view match;
  std::string_view order;
};

template <typename Row>
constexpr Grouping kGrouping = {"t.did = k.name", "registry, id"};
template <>
constexpr Grouping kGrouping<ledger::CredentialSchema> = {
    "t.registry = k.registry AND t.trust_registry_id = k.id", "id"};
template <>
constexpr Grouping kGrouping<SchemaCredentialRow> = {
    "t.registry = k.registry AND t.schema_id = k.id", "url"};

Result<Rows> QueryByKeys(Database& database, const std::string& sql, Revision revision,
                         std::span<const Key> keys) {
  return database.Query(sql, {revision, ArrayOf(keys, &Key::registry), ArrayOf(keys, &Key::id),
                              ArrayOf(keys, &Key::name)});
}

Status EndRows(Database& database, Layout layout, Revision revision, std::span<const Key> keys) {
  // A version that no reader has seen is deleted rather than ended.
  const std::string sql = fmt::format(R"(
    WITH current AS MATERIALIZED (
      SELECT t.*
      FROM unnest($2::text[], $3::int8[], $4::text[]) AS k(registry, id, name),
           LATERAL (SELECT ctid, rev_from FROM {0} t
                    WHERE {1} AND rev_to = 9223372036854775807 LIMIT 1) t),
    unseen AS (
      DELETE FROM {0} WHERE ctid = ANY (ARRAY(SELECT ctid FROM current WHERE rev_from = $1::int8)))
    UPDATE {0} SET rev_to = $1
    WHERE ctid = ANY (ARRAY(SELECT ctid FROM current WHERE rev_from < $1)))",
                                      layout.table, layout.match);
  return InBatches(keys, [&](auto batch) { return QueryByKeys(database, sql, revision, batch); });
}

}  // namespace

template <typename Row>
Result<std::vector<Row>> Table<Row>::Find(Database& database, Revision revision,
                                          std::span<const Key> keys) {
  // Versions do not overlap, so only the first that ends after the revision can hold it.
  static const std::string sql =
      fmt::format(R"(
    SELECT {}
    FROM unnest($2::text[], $3::int8[], $4::text[]) AS k(registry, id, name),
         LATERAL (SELECT * FROM {} t WHERE {} AND rev_to > $1::int8 ORDER BY rev_to LIMIT 1) t
    WHERE rev_from <= $1)",
                  ColumnNames<Row>("t."), kLayout<Row>.table, kLayout<Row>.match);
  std::vector<Row> rows;
  RETURN_IF_ERROR(InBatches(keys, [&](auto batch) {
    return ReadRows(QueryByKeys(database, sql, revision, batch), rows);
  }));
  return rows;
}

template <typename Row>
Result<std::vector<std::pair<Key, ledger::Height>>> Table<Row>::FindHeights(
    Database& database, Revision revision, std::span<const Key> keys) {
  static const std::string sql = fmt::format(R"(
    SELECT k.registry, k.id, k.name, (SELECT height FROM revision WHERE id = t.rev_from)
    FROM unnest($2::text[], $3::int8[], $4::text[]) AS k(registry, id, name),
         LATERAL (SELECT rev_from FROM {} t WHERE {} AND rev_to > $1::int8 ORDER BY rev_to LIMIT 1) t
    WHERE rev_from <= $1)",
                                             kLayout<Row>.table, kLayout<Row>.match);
  ASSIGN_OR_RETURN(const Rows rows, QueryByKeys(database, sql, revision, keys));
  std::vector<std::pair<Key, ledger::Height>> heights;
  for (size_t i = 0; i < rows.size(); ++i) {
    heights.emplace_back(
        Key{rows.Get<std::string>(i, 0), rows.Get<int64_t>(i, 1), rows.Get<std::string>(i, 2)},
        rows.Get<ledger::Height>(i, 3));
  }
  return heights;
}

template <typename Row>
Result<std::vector<Row>> Table<Row>::All(Database& database, Revision revision) {
  const std::string sql =
      fmt::format("SELECT {} FROM {} WHERE rev_from <= $1::int8 AND $1 < rev_to",
                  ColumnNames<Row>(), kLayout<Row>.table);
  return ReadRows<Row>(database.Query(sql, {revision}));
}

template <typename Row>
Status Table<Row>::Write(Database& database, Revision revision, std::span<const Key> ended,
                         std::span<const Row> added) {
  RETURN_IF_ERROR(EndRows(database, kLayout<Row>, revision, ended));
  return InBatches(added, [&](auto batch) {
    std::vector<Parameter> parameters = ColumnArrays(batch);
    parameters.emplace_back(revision);
    static const std::string sql = fmt::format(
        "INSERT INTO {} ({}, rev_from) SELECT *, ${}::int8 FROM unnest({})", kLayout<Row>.table,
        ColumnNames<Row>(), parameters.size(), ArrayPlaceholders<Row>());
    return database.Query(sql, parameters);
  });
}

template <typename Row>
Mark Table<Row>::MarkOf(const Key& key) {
  return crypto::Fingerprint(
      fmt::format("{} {} {} {}", kLayout<Row>.table, key.id, key.registry, key.name));
}

template struct Table<ledger::TrustRegistry>;
template struct Table<ledger::CredentialSchema>;
template struct Table<ledger::Permission>;
template struct Table<ledger::Session>;
template struct Table<ledger::DirectoryEntry>;
template struct Table<ledger::TrustDeposit>;
template struct Table<ledger::Parameter>;
template struct Table<ledger::Corporation>;
template struct Table<ledger::ExchangeRate>;
template struct Table<VerdictRow>;
template struct Table<SchemaCredentialRow>;
template struct Table<FrameworkRow>;
template struct Table<DidTotals>;
template struct Table<EcosystemTotals>;
template struct Table<Heading>;

Status RetireRegistry(Database& database, Revision revision, const std::string& registry) {
  for (const Layout& layout :
       {kLayout<ledger::TrustRegistry>, kLayout<ledger::CredentialSchema>,
        kLayout<ledger::Permission>, kLayout<ledger::Session>, kLayout<ledger::DirectoryEntry>,
        kLayout<ledger::TrustDeposit>, kLayout<ledger::Parameter>, kLayout<ledger::Corporation>,
        kLayout<ledger::ExchangeRate>, kLayout<Heading>}) {
    const std::string sql = fmt::format(R"(
      WITH unseen AS (DELETE FROM {0} WHERE registry = $2::text AND rev_from = $1::int8)
      UPDATE {0} SET rev_to = $1 WHERE registry = $2 AND rev_from < $1 AND $1 < rev_to)",
                                        layout.table);
    RETURN_IF_ERROR(database.Run(sql, {revision, registry}));
  }
  return database.Run("DELETE FROM anchor WHERE registry = $1::text", {registry});
}

template <typename Row>
Result<std::vector<Row>> Groups<Row>::Find(Database& database, Revision revision,
                                           std::span<const Key> groups) {
  // OFFSET 0 keeps the planner from choosing an index for its order rather than for the group.
  static const std::string sql = fmt::format(R"(
    SELECT {}
    FROM unnest($2::text[], $3::int8[], $4::text[]) AS k(registry, id, name),
         LATERAL (SELECT * FROM (SELECT * FROM {} t
                                 WHERE {} AND rev_from <= $1::int8 AND $1 < rev_to OFFSET 0) t
                  ORDER BY {}) t)",
                                             ColumnNames<Row>("t."), kLayout<Row>.table,
                                             kGrouping<Row>.match, kGrouping<Row>.order);
  std::vector<Row> rows;
  RETURN_IF_ERROR(InBatches(groups, [&](auto batch) {
    return ReadRows(QueryByKeys(database, sql, revision, batch), rows);
  }));
  return rows;
}

template <typename Row>
Mark Groups<Row>::MarkOf(const Key& group) {
  return ~Table<Row>::MarkOf(group);
}

template struct Groups<ledger::TrustRegistry>;
template struct Groups<ledger::Permission>;
template struct Groups<ledger::Corporation>;
template struct Groups<ledger::CredentialSchema>;
template struct Groups<SchemaCredentialRow>;

template <typename Row>
Result<std::vector<Row>> FindNaming(Database& database, Revision revision,
                                    std::span<const std::string> dids) {
  std::vector<Key> groups;
  for (const std::string& did : dids) groups.push_back(ByName(did));
  return Groups<Row>::Find(database, revision, groups);
}

template Result<std::vector<ledger::Permission>> FindNaming(Database&, Revision,
                                                            std::span<const std::string>);
template Result<std::vector<ledger::TrustRegistry>> FindNaming(Database&, Revision,
                                                               std::span<const std::string>);

Result<std::vector<std::string>> FindListed(Database& database, Revision revision,
                                            std::span<const std::string> dids) {
  constexpr std::string_view kSql = R"(
    SELECT k.did
    FROM unnest($2::text[]) AS k(did),
         LATERAL (
           SELECT FROM permission      WHERE did = k.did AND rev_from <= $1::int8 AND $1 < rev_to
           UNION ALL
           SELECT FROM directory_entry WHERE did = k.did AND rev_from <= $1 AND $1 < rev_to
           UNION ALL
           SELECT FROM trust_registry  WHERE did = k.did AND rev_from <= $1 AND $1 < rev_to
           UNION ALL
           SELECT FROM corporation     WHERE did = k.did AND rev_from <= $1 AND $1 < rev_to
           LIMIT 1) reason)";
  std::vector<std::string> listed;
  RETURN_IF_ERROR(InBatches(dids, [&](auto batch) -> Status {
    ASSIGN_OR_RETURN(const Rows rows, database.Query(kSql, {revision, ArrayOf(batch)}));
    for (size_t i = 0; i < rows.size(); ++i) listed.push_back(rows.Get<std::string>(i, 0));
    return {};
  }));
  return listed;
}

}  // namespace vtr::store
