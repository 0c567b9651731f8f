#include "services/ingestor/repair.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <limits>

#include "lib/store/versioned.h"

namespace vtr::ingestor {
namespace {

// Shows the versions that have not ended, whether committed or written ahead.
constexpr store::Revision kNewest = std::numeric_limits<store::Revision>::max() - 1;

// What the mirror's row should become, given what was read.
template <typename Row>
Row Mended(const Row& /*stored*/, Row read) {
  return read;
}

// Each date is weighed alone: the Indexer may have missed one message and we another.
ledger::Permission Mended(const ledger::Permission& stored, ledger::Permission read) {
  if (stored.revoked)
    read.revoked = std::min(*stored.revoked, read.revoked.value_or(*stored.revoked));
  // An end can be put off, but never taken away.
  if (!read.effective_until) read.effective_until = stored.effective_until;
  if (stored.slashed > read.slashed) {
    read.slashed = stored.slashed;
    read.repaid = stored.repaid;
    read.deposit = stored.deposit;
    read.slashed_deposit = stored.slashed_deposit;
    read.repaid_deposit = stored.repaid_deposit;
  }
  // An Indexer's history lacks the discounts, and has older counts than its live tables.
  if (read.issuance_fee_discount == 0) read.issuance_fee_discount = stored.issuance_fee_discount;
  if (read.verification_fee_discount == 0) {
    read.verification_fee_discount = stored.verification_fee_discount;
  }
  read.issued = std::max(read.issued, stored.issued);
  read.verified = std::max(read.verified, stored.verified);
  return read;
}

ledger::TrustDeposit Mended(const ledger::TrustDeposit& stored, ledger::TrustDeposit read) {
  if (stored.slash_count > read.slash_count) return stored;
  return read;
}

// The Indexer's list runs ahead of its history.
ledger::Corporation Mended(const ledger::Corporation& stored, ledger::Corporation read) {
  if (stored.modified > read.modified) return stored;
  return read;
}

// Whether only a message can have made the difference.
bool DiffersBeyondCounts(const ledger::Permission& stored, ledger::Permission mended) {
  mended.issued = stored.issued;
  mended.verified = stored.verified;
  return mended != stored;
}

class Repairs {
 public:
  explicit Repairs(store::Database& database, ledger::Step reading)
      : database_(database), step_(std::move(reading)) {}

  Result<ledger::Step> Find() && {
    RETURN_IF_ERROR(KeepDiffering(step_.rows.trust_registries));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.schemas));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.permissions));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.sessions));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.directory));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.deposits));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.parameters));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.corporations));
    RETURN_IF_ERROR(KeepDiffering(step_.rows.exchange_rates));
    RETURN_IF_ERROR(KeepStillListed());
    return std::move(step_);
  }

 private:
  template <typename Row>
  Status KeepDiffering(std::vector<Row>& rows) {
    std::vector<store::Key> keys;
    for (const Row& row : rows) keys.push_back(store::KeyOf(row));
    ASSIGN_OR_RETURN(auto found, store::Table<Row>::Find(database_, kNewest, keys));
    absl::flat_hash_map<store::Key, Row> mirror;
    for (Row& row : found) mirror[store::KeyOf(row)] = std::move(row);

    for (Row& read : std::exchange(rows, {})) {
      const Row& stored = mirror[store::KeyOf(read)];
      Row mended = Mended(stored, std::move(read));
      if (mended == stored) continue;
      Touch(stored, mended);
      rows.push_back(std::move(mended));
    }
    return {};
  }

  template <typename Row>
  void Touch(const Row& stored, const Row& mended) {
    if constexpr (std::same_as<Row, ledger::Permission>) {
      if (!DiffersBeyondCounts(stored, mended)) return;
    }
    if constexpr (requires { mended.did; }) step_.touched_dids.push_back(mended.did);
    if constexpr (std::same_as<Row, ledger::TrustRegistry>) {
      step_.touched_trust_registries.push_back(mended.id);
    }
    if constexpr (std::same_as<Row, ledger::CredentialSchema>) {
      step_.touched_schemas.push_back(mended.id);
    }
  }

  Status KeepStillListed() {
    std::vector<store::Key> keys;
    for (std::string& did : std::exchange(step_.removed_dids, {})) {
      keys.push_back(store::ByName(step_.registry, std::move(did)));
    }
    ASSIGN_OR_RETURN(const auto listed,
                     store::Table<ledger::DirectoryEntry>::Find(database_, kNewest, keys));
    for (const ledger::DirectoryEntry& entry : listed) step_.removed_dids.push_back(entry.did);
    return {};
  }

  store::Database& database_;
  ledger::Step step_;
};

}  // namespace

Result<ledger::Step> FindRepairs(store::Database& database, ledger::Step reading) {
  return Repairs(database, std::move(reading)).Find();
}

}  // namespace vtr::ingestor
