#include "sandbox/api/v1_rows.h"

#include <algorithm>

#include "lib/ledger/permission.h"

namespace vtr::sandbox {
namespace {

// Nothing when the request does not name one.
Result<std::optional<vpr::Permission>, Refusal> PartyIn(const Call& call, const char* name,
                                                        ledger::Role role) {
  const auto id = call.request.parameter(name);
  if (!id) return std::nullopt;
  const TreeAt tree(call);
  std::optional<vpr::Permission> party = tree.FindPermission(ParseInt(*id).value_or(0));
  if (!party) return Refusal{404, "Not Found"};
  if (!call.is_native || (party->role == role && tree.IsValid(*party, call.now))) return party;
  return Refusal{400, fmt::format("{} must be a valid {} permission", name, ledger::Name(role))};
}

}  // namespace

Result<Order, Refusal> ReadOrder(std::string_view name) {
  if (name == "id") return Order::kId;
  if (name == "created") return Order::kCreated;
  if (name == "modified") return Order::kModified;
  return Refusal{400, fmt::format("Cannot sort by {}", Quote(name))};
}

Result<absl::Time, Refusal> ReadCursor(std::optional<std::string_view> text) {
  if (!text) return absl::InfinitePast();
  const OptionalTime time = ParseTime(*text);
  if (time && (*text == vtr::FormatTime(*time) || *text == FormatSeconds(*time))) return *time;
  return Refusal{400, fmt::format("{} is not a UTC time in seconds or milliseconds", Quote(*text))};
}

Result<size_t, Refusal> ReadPageSize(const http::Request& request, bool clamps) {
  const auto text = request.parameter("response_max_size");
  const std::optional<int64_t> size = text ? ParseInt(*text) : kDefaultPage;
  if (!size) return BadParameter();
  const int64_t clamped = std::clamp<int64_t>(*size, 1, kLargestPage);
  if (!clamps && clamped != *size) return Refusal{400, "response_max_size is out of range"};
  return static_cast<size_t>(clamped);
}

Outcome GetDeposit(const Call& call, const char* name) {
  if (!vpr::IsAddress(call.argument)) return Refusal{400, "Invalid account address"};
  return GetRow<ledger::TrustDeposit>(call, name);
}

Outcome GetBeneficiaries(const Call& call, const char* name) {
  ASSIGN_OR_RETURN(auto issuer, PartyIn(call, "issuer_perm_id", ledger::Role::kIssuer));
  ASSIGN_OR_RETURN(auto verifier, PartyIn(call, "verifier_perm_id", ledger::Role::kVerifier));
  if (!issuer && !verifier) return Refusal{400, "Give issuer_perm_id or verifier_perm_id"};
  // Given both, the Indexer leaves out the issuer's ancestors.
  if (issuer && verifier && !call.is_native) issuer->validator_id = 0;
  std::vector<Version<ledger::Permission>> versions;
  for (const vpr::Permission& beneficiary : TreeAt(call).Beneficiaries(
           issuer ? &*issuer : nullptr, verifier ? &*verifier : nullptr, call.now)) {
    versions.push_back(*call.ledger.VersionAt<ledger::Permission>(beneficiary.id, call.at));
  }
  return WrapList(call, name, std::move(versions));
}

}  // namespace vtr::sandbox
