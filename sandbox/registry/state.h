#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <string_view>

#include "lib/ledger/entities.h"
#include "sandbox/registry/decimal.h"

// The state of a Verifiable Public Registry. Its rows add what only a chain needs to those that a
// resolver mirrors.
namespace vtr::sandbox::vpr {

struct Stamp {
  int64_t id = 0;
  absl::Time created;

  bool operator==(const Stamp&) const = default;
};

struct TrustRegistry : ledger::TrustRegistry {
  // Of each governance document by version and language, and of the version under no language.
  std::map<std::pair<int64_t, std::string>, Stamp> stamps;

  bool operator==(const TrustRegistry&) const = default;
};

// The roles that are validated for a period, as messages and parameters name them.
inline constexpr std::array<std::pair<ledger::Role, std::string_view>, 5> kValidatedRoles = {{
    {ledger::Role::kIssuerGrantor, "issuer_grantor"},
    {ledger::Role::kVerifierGrantor, "verifier_grantor"},
    {ledger::Role::kIssuer, "issuer"},
    {ledger::Role::kVerifier, "verifier"},
    {ledger::Role::kHolder, "holder"},
}};

struct Schema : ledger::CredentialSchema {
  // A role that is absent is validated for good.
  std::map<ledger::Role, int64_t> validity_days;

  bool operator==(const Schema&) const = default;
};

// A root or self-created permission has none.
enum class Process { kNone, kPending, kValidated, kTerminationRequested, kTerminated };

std::string_view Name(Process process);

// One that is terminated also counts as revoked, since an Indexer has no other word for it.
struct Permission : ledger::Permission {
  OptionalTime extended;
  OptionalTime terminated;
  std::string extended_by;
  std::string revoked_by;
  std::string terminated_by;
  std::string slashed_by;
  std::string repaid_by;

  Process vp_state = Process::kNone;
  OptionalTime vp_last_state_change;
  OptionalTime vp_exp;
  OptionalTime vp_term_requested;
  // In escrow.
  int64_t vp_current_fees = 0;
  int64_t vp_current_deposit = 0;
  int64_t vp_validator_deposit = 0;
  std::string vp_summary_digest_sri;

  int64_t unrepaid() const { return slashed_deposit - repaid_deposit; }
  bool operator==(const Permission&) const = default;
};

struct TrustDeposit : ledger::TrustDeposit {
  Decimal share;
  int64_t claimable = 0;
  OptionalTime last_repaid;
  std::string last_repaid_by;

  bool operator==(const TrustDeposit&) const = default;
};

using ledger::DirectoryEntry;
using ledger::Session;

// The accounts of the chain itself. Tokens come out of kMint, whose balance is negative.
inline constexpr char kMint[] = "mint";
inline constexpr char kEscrow[] = "escrow";
inline constexpr char kDeposits[] = "deposits";
inline constexpr char kValidators[] = "validators";
inline constexpr char kBurnt[] = "burnt";
// The signer of proposals.
inline constexpr char kGovernance[] = "governance";

// So that every amount is exact as a JSON number.
inline constexpr int64_t kMostTokens = (int64_t{1} << 53) - 1;

struct Counters {
  int64_t last_version = 0;
  int64_t last_document = 0;
  OptionalTime last_yield;

  bool operator==(const Counters&) const = default;
};

// All rows of a registry, or those that one message changed.
struct Rows {
  std::map<int64_t, TrustRegistry> trust_registries;
  std::map<int64_t, Schema> schemas;
  std::map<int64_t, Permission> permissions;
  std::map<std::string, Session> sessions;
  std::map<std::string, DirectoryEntry> directory;
  std::map<std::string, TrustDeposit> deposits;
  std::map<std::string, Decimal> parameters;
  std::map<std::string, int64_t> balances;
  Counters counters;

  bool operator==(const Rows&) const = default;
};

struct Changes : Rows {
  std::set<std::string> removed_dids;
  // Of the row that the message created, if that is numbered.
  int64_t new_id = 0;
};

class State : public Rows {
 public:
  // With the usual parameters, and no tokens.
  State();

  void Apply(const Changes& changes);

  // Permissions' ids.
  const std::set<int64_t>& RootsOf(int64_t schema_id) const;
  const std::set<int64_t>& EverSlashedOf(const std::string& grantee) const;

 private:
  std::map<int64_t, std::set<int64_t>> roots_;
  std::map<std::string, std::set<int64_t>> slashed_;
};

}  // namespace vtr::sandbox::vpr
