#include "lib/trust/input.h"

#include <fmt/core.h>

#include <tuple>

#include "lib/crypto/digest.h"
#include "lib/ledger/permission.h"

namespace vtr::trust::input {
namespace {

template <typename... Args>
Input Named(fmt::format_string<Args...> format, Args&&... args) {
  return crypto::Fingerprint(fmt::format(format, std::forward<Args>(args)...));
}

template <typename Row>
const Row& EitherOf(const Row& before, const Row& after) {
  return after.registry.empty() ? before : after;
}

auto DecidingFields(const ledger::Permission& permission) {
  return std::tie(permission.did, permission.schema_id, permission.role, permission.grantee,
                  permission.effective_from, permission.effective_until, permission.revoked,
                  permission.slashed, permission.repaid);
}

}  // namespace

Input Url(std::string_view url) { return Named("url {}", url); }
Input Keys(std::string_view did) { return Named("keys {}", did); }
Input Standing(std::string_view did) { return Named("standing {}", did); }
Input Listing(std::string_view did) { return Named("listing {}", did); }
Input Citation(std::string_view vtjsc_url) { return Named("citation {}", vtjsc_url); }

Input Schema(std::string_view registry, int64_t id) { return Named("schema {} {}", id, registry); }

Input TrustRegistryOwner(std::string_view registry, int64_t id) {
  return Named("owner {} {}", id, registry);
}

Input Framework(std::string_view registry, int64_t trust_registry_id) {
  return Named("framework {} {}", trust_registry_id, registry);
}

Input IssuerPermissions(std::string_view did, std::string_view registry, int64_t schema_id) {
  return Named("issuer {} {} {}", schema_id, registry, did);
}

Input AccountSlash(std::string_view registry, std::string_view account) {
  return Named("slash {} {}", registry, account);
}

Input AnchorOf(std::string_view registry, std::string_view digest) {
  return Named("anchor {} {}", registry, digest);
}

std::vector<Input> Changed(const ledger::TrustRegistry& before,
                           const ledger::TrustRegistry& after) {
  const auto& row = EitherOf(before, after);
  std::vector<Input> inputs;
  if (before.id != after.id || before.did != after.did) {
    inputs.push_back(TrustRegistryOwner(row.registry, row.id));
  }
  if (before.id != after.id || before.active_version != after.active_version ||
      before.versions != after.versions) {
    inputs.push_back(Framework(row.registry, row.id));
  }
  return inputs;
}

std::vector<Input> Changed(const ledger::CredentialSchema& before,
                           const ledger::CredentialSchema& after) {
  if (before.id == after.id && before.trust_registry_id == after.trust_registry_id &&
      before.json_schema == after.json_schema &&
      before.digest_algorithm == after.digest_algorithm) {
    return {};
  }
  const auto& row = EitherOf(before, after);
  return {Schema(row.registry, row.id)};
}

std::vector<Input> Changed(const ledger::Permission& before, const ledger::Permission& after) {
  std::vector<Input> inputs;
  if (DecidingFields(before) == DecidingFields(after)) return inputs;
  for (const ledger::Permission* row : {&before, &after}) {
    if (row->role != ledger::Role::kIssuer) continue;
    inputs.push_back(IssuerPermissions(row->did, row->registry, row->schema_id));
  }
  return inputs;
}

std::vector<Input> Changed(const ledger::TrustDeposit& before, const ledger::TrustDeposit& after) {
  if (ledger::UnrepaidSlash(before) == ledger::UnrepaidSlash(after)) return {};
  const auto& row = EitherOf(before, after);
  return {AccountSlash(row.registry, row.account)};
}

}  // namespace vtr::trust::input
