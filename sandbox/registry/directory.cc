#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

int64_t YearsIn(Fields& fields) { return fields.Number("years?", 1, 31, 1); }

// Checks the fields too, so it comes after the last is read.
Ruling<DirectoryEntry> ListedEntry(Transaction& tx) {
  const std::string did = tx.fields.Did("did");
  RETURN_IF_ERROR(tx.CheckFields());
  if (tx.state.directory.contains(did)) return tx.state.directory.at(did);
  return tx.Blame("did", "{} is not in the directory", did);
}

absl::Time AddYears(absl::Time time, int64_t years) {
  const auto [civil, fraction, offset, is_dst, zone] = absl::UTCTimeZone().At(time);
  const absl::CivilSecond later(civil.year() + years, civil.month(), civil.day(), civil.hour(),
                                civil.minute(), civil.second());
  return absl::FromCivil(later, absl::UTCTimeZone()) + fraction;
}

Check Prolong(Transaction& tx, DirectoryEntry entry, int64_t years) {
  const int64_t deposit = tx.PriceOf(tx.Whole("did_directory_trust_deposit") * years);
  RETURN_IF_ERROR(Adjust(tx, tx.signer, deposit));
  entry.deposit += deposit;
  entry.expires = AddYears(entry.expires.value_or(tx.now), years);
  tx.changes.directory[entry.did] = entry;
  return {};
}

}  // namespace

Check AddDid(Transaction& tx) {
  const std::string did = tx.fields.Did("did");
  const int64_t years = YearsIn(tx.fields);
  RETURN_IF_ERROR(tx.CheckFields());
  if (tx.state.directory.contains(did)) {
    return tx.Blame("did", "{} is already in the directory", did);
  }
  return Prolong(tx, {.did = did, .controller = tx.signer}, years);
}

Check RenewDid(Transaction& tx) {
  const int64_t years = YearsIn(tx.fields);
  ASSIGN_OR_RETURN(const DirectoryEntry entry, ListedEntry(tx));
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, entry.controller, "the entry's controller"));
  return Prolong(tx, entry, years);
}

Check RemoveDid(Transaction& tx) {
  ASSIGN_OR_RETURN(const DirectoryEntry entry, ListedEntry(tx));
  if (!entry.expires || tx.now < *entry.expires + tx.Days("did_directory_grace_period")) {
    RETURN_IF_ERROR(tx.RequireSigner(kBasic, entry.controller,
                                     "the entry's controller until its grace period ends"));
  }
  tx.changes.removed_dids.insert(entry.did);
  return Adjust(tx, entry.controller, -entry.deposit);
}

Check TouchDid(Transaction& tx) {
  ASSIGN_OR_RETURN(const DirectoryEntry entry, ListedEntry(tx));
  tx.changes.directory[entry.did] = entry;
  return {};
}

}  // namespace vtr::sandbox::vpr
