#include "services/gateway/core/source.h"

#include <typeinfo>

#include "lib/store/documents.h"
#include "lib/store/record.h"
#include "lib/store/subjects.h"

namespace vtr::gateway {
namespace {

using Items = std::vector<Source::Item>;

template <typename Row>
size_t BytesOf(const Row& row) {
  size_t bytes = sizeof(Row) + 256;
  if constexpr (requires { row.json_schema; }) bytes += row.json_schema.size();
  if constexpr (requires { row.description; })
    bytes += 3 * (row.title.size() + row.description.size());
  if constexpr (requires { row.versions; }) bytes += 512 * row.versions.size();
  if constexpr (requires { row.authorizations; }) bytes += 24 * row.authorizations.size();
  return bytes;
}

std::vector<std::string> NamesOf(std::span<const store::Key> keys) {
  std::vector<std::string> names;
  for (const store::Key& key : keys) names.push_back(key.name);
  return names;
}

template <typename Row>
Result<Items> ReadTable(store::Database& database, store::Revision revision,
                        std::span<const store::Key> keys) {
  ASSIGN_OR_RETURN(auto rows, store::Table<Row>::Find(database, revision, keys));
  Items items;
  for (Row& row : rows) {
    const auto shared = std::make_shared<const Row>(std::move(row));
    items.push_back({store::KeyOf(*shared), shared, BytesOf(*shared)});
  }
  return items;
}

template <typename Row>
Result<Items> ReadGroups(store::Database& database, store::Revision revision,
                         std::span<const store::Key> keys) {
  ASSIGN_OR_RETURN(auto rows, store::Groups<Row>::Find(database, revision, keys));
  Items items;
  std::shared_ptr<std::vector<Row>> group;
  for (Row& row : rows) {
    if (items.empty() || items.back().key != store::GroupOf(row)) {
      group = std::make_shared<std::vector<Row>>();
      items.push_back({store::GroupOf(row), group});
    }
    items.back().bytes += BytesOf(row);
    group->push_back(std::move(row));
  }
  return items;
}

template <typename Row>
Result<Items> ReadHeights(store::Database& database, store::Revision revision,
                          std::span<const store::Key> keys) {
  ASSIGN_OR_RETURN(const auto heights, store::Table<Row>::FindHeights(database, revision, keys));
  Items items;
  for (const auto& [key, height] : heights)
    items.push_back({key, std::make_shared<const ledger::Height>(height)});
  return items;
}

Result<Items> ReadAssessments(store::Database& database, store::Revision,
                              std::span<const store::Key> keys) {
  ASSIGN_OR_RETURN(const auto documents, store::FindDocuments(database, NamesOf(keys)));
  if (documents.size() < keys.size()) return Fail(Code::kInternal, "an assessment is missing");
  Items items;
  for (const store::Document& document : documents) {
    ASSIGN_OR_RETURN(auto assessment, store::FromRecord<trust::Assessment>(document.body));
    items.push_back({store::ByName(document.hash),
                     std::make_shared<const trust::Assessment>(std::move(assessment)),
                     2 * document.body.size()});
  }
  return items;
}

Result<Items> ReadClocks(store::Database& database, store::Revision,
                         std::span<const store::Key> keys) {
  ASSIGN_OR_RETURN(const auto clocks, store::FindClocks(database, NamesOf(keys)));
  Items items;
  for (const store::SubjectClock& clock : clocks) {
    items.push_back({store::ByName(clock.key), std::make_shared<const store::SubjectClock>(clock),
                     BytesOf(clock)});
  }
  return items;
}

}  // namespace

template <typename Row>
const Source& RowSource() {
  static const Source source = {typeid(Row).name(), store::Table<Row>::MarkOf, ReadTable<Row>};
  return source;
}

template const Source& RowSource<ledger::TrustRegistry>();
template const Source& RowSource<ledger::CredentialSchema>();
template const Source& RowSource<ledger::Permission>();
template const Source& RowSource<ledger::Session>();
template const Source& RowSource<ledger::TrustDeposit>();
template const Source& RowSource<ledger::Parameter>();
template const Source& RowSource<ledger::ExchangeRate>();
template const Source& RowSource<store::VerdictRow>();
template const Source& RowSource<store::SchemaCredentialRow>();
template const Source& RowSource<store::FrameworkRow>();
template const Source& RowSource<ledger::DirectoryEntry>();
template const Source& RowSource<store::DidTotals>();
template const Source& RowSource<store::EcosystemTotals>();
template const Source& RowSource<store::Heading>();

template <typename Row>
const Source& HeightSource() {
  static const Source source = {typeid(store::Table<Row>).name(), store::Table<Row>::MarkOf,
                                ReadHeights<Row>};
  return source;
}

template const Source& HeightSource<ledger::TrustRegistry>();
template const Source& HeightSource<ledger::CredentialSchema>();
template const Source& HeightSource<ledger::Permission>();

template <typename Row>
const Source& GroupSource() {
  static const Source source = {typeid(store::Groups<Row>).name(), store::Groups<Row>::MarkOf,
                                ReadGroups<Row>};
  return source;
}

template const Source& GroupSource<ledger::TrustRegistry>();
template const Source& GroupSource<ledger::CredentialSchema>();
template const Source& GroupSource<ledger::Permission>();
template const Source& GroupSource<ledger::Corporation>();
template const Source& GroupSource<store::SchemaCredentialRow>();

const Source& AssessmentSource() {
  static constexpr Source kSource = {"assessment", nullptr, ReadAssessments};
  return kSource;
}

const Source& ClockSource() {
  static constexpr Source kSource = {"clock", store::Table<store::VerdictRow>::MarkOf, ReadClocks};
  return kSource;
}

}  // namespace vtr::gateway
