#include "sandbox/api/filters.h"

#include <algorithm>

#include "lib/ledger/permission.h"

namespace vtr::sandbox {
namespace {

bool IsOn(const http::Request& request, std::string_view name) {
  return request.parameter(name) == "true";
}

bool MatchesValidity(const Call& call, const Version<ledger::Permission>& version) {
  const OptionalTime when = ParseTime(call.request.parameter("when").value_or(""));
  // To the Indexer, `when` is only a bound on `modified`.
  if (when && !call.is_native && version.modified > *when) return false;
  const absl::Time time = call.is_native ? when.value_or(call.now) : call.now;
  return !IsOn(call.request, "only_valid") || TreeAt(call).IsValid(version.row, time);
}

}  // namespace

std::optional<vpr::Permission> TreeAt::FindPermission(int64_t id) const {
  const auto version = call_.ledger.VersionAt<ledger::Permission>(id, call_.at);
  return version ? std::optional(version->row) : std::nullopt;
}

OptionalTime TreeAt::SlashOf(const std::string& account) const {
  const auto version = call_.ledger.VersionAt<ledger::TrustDeposit>(account, call_.at);
  return version ? ledger::UnrepaidSlash(version->row) : std::nullopt;
}

std::optional<Refusal> CheckFilters(const http::Request& request) {
  for (const auto& [name, value] : request.query) {
    const bool is_flag = name.starts_with("only_") || name == "active_gf_only" ||
                         name == "expired" || name == "over_grace";
    const char* expected = nullptr;
    if (is_flag && value != "true" && value != "false") expected = "true or false";
    if (name.ends_with("_id") && !ParseInt(value)) expected = "an id";
    if (name == "when" && !ParseTime(value)) expected = "an RFC 3339 time";
    if (name == "type" && ledger::ParseRole(value) == ledger::Role::kUnknown) {
      expected = "a type of permission, such as ISSUER";
    }
    if (expected != nullptr) {
      return Refusal{400,
                     fmt::format("{} must be {}, not {}", Quote(name), expected, Quote(value))};
    }
  }
  return std::nullopt;
}

bool Matches(const Call& call, const Version<ledger::TrustRegistry>& version) {
  return Passes(call.request, "controller", version.row.controller) &&
         Passes(call.request, "only_active", !version.row.archived);
}

bool Matches(const Call& call, const Version<ledger::CredentialSchema>& version) {
  const ledger::CredentialSchema& row = version.row;
  return Passes(call.request, "tr_id", row.trust_registry_id) &&
         Passes(call.request, "issuer_perm_management_mode", row.issuer_mode) &&
         Passes(call.request, "verifier_perm_management_mode", row.verifier_mode) &&
         !(IsOn(call.request, "only_active") && row.archived);
}

bool Matches(const Call& call, const Version<ledger::Permission>& version) {
  const http::Request& request = call.request;
  const vpr::Permission& row = version.row;
  return Passes(request, "schema_id", row.schema_id) && Passes(request, "did", row.did) &&
         Passes(request, "grantee", row.grantee) &&
         Passes(request, "perm_id", call.is_native ? row.validator_id : row.id) &&
         Passes(request, "type", ledger::Name(row.role)) &&
         Passes(request, "validator_perm_id", row.validator_id) &&
         Passes(request, "vp_state", Name(row.vp_state)) &&
         (Passes(request, "country", row.country) || (call.is_native && row.country.empty())) &&
         (!IsOn(request, "only_slashed") || row.slashed) &&
         (!IsOn(request, "only_repaid") || row.repaid) && MatchesValidity(call, version);
}

bool Matches(const Call& /*call*/, const Version<ledger::Session>& /*version*/) { return true; }

bool Matches(const Call& call, const Version<ledger::DirectoryEntry>& version) {
  const absl::Time expires = version.row.expires.value_or(absl::InfiniteFuture());
  const auto grace =
      call.ledger.VersionAt<ledger::Parameter>("did_directory_grace_period", call.at);
  return Passes(call.request, "account", version.row.controller) &&
         Passes(call.request, "expired", expires <= call.now) &&
         Passes(call.request, "over_grace",
                expires + absl::Hours(24) * grace.value().row.value <= call.now);
}

void Narrow(const Call& call, ledger::TrustRegistry& registry) {
  if (IsOn(call.request, "active_gf_only")) {
    std::erase_if(registry.versions,
                  [&](const auto& each) { return each.version != registry.active_version; });
  }
  const auto language = call.request.parameter("preferred_language");
  if (!language) return;
  for (ledger::GovernanceVersion& framework : registry.versions) {
    auto& documents = framework.documents;
    const auto others = std::ranges::stable_partition(
        documents, [&](const auto& document) { return document.language == *language; });
    // Only the registry's own query falls back on another language.
    const bool keeps_first = call.is_native || others.begin() != documents.begin();
    documents.resize(std::min<size_t>(documents.size(), keeps_first ? 1 : 0));
  }
}

}  // namespace vtr::sandbox
