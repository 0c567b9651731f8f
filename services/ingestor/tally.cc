#include "services/ingestor/tally.h"

namespace vtr::ingestor {
namespace {

using store::Totals;

// Wraps around rather than saturate, so that taking a row out always undoes putting it in.
void AddTotals(Totals& sum, const Totals& more, int sign = 1) {
  for (const auto member :
       {&Totals::row_count, &Totals::permissions, &Totals::deposit, &Totals::slashed_deposit,
        &Totals::repaid_deposit, &Totals::slashes, &Totals::issued, &Totals::verified}) {
    sum.*member =
        static_cast<int64_t>(static_cast<uint64_t>(sum.*member) +
                             static_cast<uint64_t>(sign) * static_cast<uint64_t>(more.*member));
  }
}

template <typename Row>
Status WriteTotals(store::Database& database, store::Revision revision,
                   absl::flat_hash_map<store::Key, Totals> sums, std::vector<store::Mark>& marks) {
  absl::erase_if(sums, [](const auto& entry) { return entry.second == Totals(); });
  std::vector<store::Key> keys;
  for (const auto& [key, difference] : sums) keys.push_back(key);
  ASSIGN_OR_RETURN(const auto stored, store::Table<Row>::Find(database, revision, keys));
  std::vector<store::Key> ended;
  for (const Row& row : stored) AddTotals(sums[ended.emplace_back(store::KeyOf(row))], row);

  std::vector<Row> added;
  for (const auto& [key, totals] : sums) {
    marks.push_back(store::Table<Row>::MarkOf(key));
    if (totals.row_count == 0) continue;
    if constexpr (std::same_as<Row, store::DidTotals>) {
      added.push_back({totals, key.name});
    } else {
      added.push_back({totals, key.registry, key.id});
    }
  }
  return store::Table<Row>::Write(database, revision, ended, added);
}

template <typename Row>
Status CountOut(store::Database& database, store::Revision revision, const std::string& registry,
                Tally& tally) {
  ASSIGN_OR_RETURN(const auto rows, store::Table<Row>::All(database, revision));
  for (const Row& row : rows) {
    if (row.registry == registry) tally.Count(row, -1);
  }
  return {};
}

}  // namespace

void Tally::CountForDid(const std::string& did, const Totals& totals, int sign) {
  if (!did.empty()) AddTotals(by_did_[store::ByName(did)], totals, sign);
}

void Tally::Count(const ledger::TrustRegistry& row, int sign) {
  const Totals totals{.row_count = 1, .deposit = row.deposit};
  CountForDid(row.did, totals, sign);
  AddTotals(by_ecosystem_[store::KeyOf(row)], totals, sign);
}

void Tally::Count(const ledger::CredentialSchema& row, int sign) {
  AddTotals(by_ecosystem_[store::GroupOf(row)], {.row_count = 1, .deposit = row.deposit}, sign);
}

void Tally::Count(const ledger::Permission& row, int sign) {
  const Totals totals{.row_count = 1,
                      .permissions = 1,
                      .deposit = row.deposit,
                      .slashed_deposit = row.slashed_deposit,
                      .repaid_deposit = row.repaid_deposit,
                      .slashes = row.slashed ? 1 : 0,
                      .issued = row.issued,
                      .verified = row.verified};
  CountForDid(row.did, totals, sign);
  // The Indexer also counts an issuance on every ancestor, so an ecosystem takes it from the issuer
  // alone; and likewise a verification.
  Totals once = totals;
  if (row.role != ledger::Role::kIssuer) once.issued = 0;
  if (row.role != ledger::Role::kVerifier) once.verified = 0;
  AddTotals(by_schema_[store::ById(row.registry, row.schema_id)], once, sign);
}

void Tally::Count(const ledger::DirectoryEntry& row, int sign) {
  CountForDid(row.did, {.row_count = 1, .deposit = row.deposit}, sign);
}

void Tally::Count(const ledger::Corporation& row, int sign) {
  CountForDid(row.did, {.row_count = 1}, sign);
}

Status Tally::Write(store::Database& database, store::Revision revision,
                    std::vector<store::Mark>& marks) {
  std::vector<store::Key> keys;
  for (const auto& [key, difference] : by_schema_) keys.push_back(key);
  ASSIGN_OR_RETURN(const auto schemas,
                   store::Table<ledger::CredentialSchema>::Find(database, revision, keys));
  for (const auto& schema : schemas)
    AddTotals(by_ecosystem_[store::GroupOf(schema)], by_schema_[store::KeyOf(schema)]);
  RETURN_IF_ERROR(WriteTotals<store::DidTotals>(database, revision, std::move(by_did_), marks));
  return WriteTotals<store::EcosystemTotals>(database, revision, std::move(by_ecosystem_), marks);
}

Status Untally(store::Database& database, store::Revision revision, const std::string& registry) {
  Tally tally;
  RETURN_IF_ERROR(CountOut<ledger::TrustRegistry>(database, revision, registry, tally));
  RETURN_IF_ERROR(CountOut<ledger::CredentialSchema>(database, revision, registry, tally));
  RETURN_IF_ERROR(CountOut<ledger::Permission>(database, revision, registry, tally));
  RETURN_IF_ERROR(CountOut<ledger::DirectoryEntry>(database, revision, registry, tally));
  RETURN_IF_ERROR(CountOut<ledger::Corporation>(database, revision, registry, tally));
  std::vector<store::Mark> marks;
  return tally.Write(database, revision, marks);
}

}  // namespace vtr::ingestor
