#include "sandbox/registry/tree.h"

#include <algorithm>

#include "lib/ledger/permission.h"

namespace vtr::sandbox::vpr {
namespace {

bool IsWithdrawn(const Tree& tree, const Permission& permission, absl::Time time) {
  const std::array events = {permission.revoked, permission.slashed,
                             tree.SlashOf(permission.grantee)};
  return std::ranges::any_of(events, [&](OptionalTime event) { return event && *event <= time; });
}

}  // namespace

bool Tree::IsValid(const Permission& permission, absl::Time time) const {
  return permission.effective_from && *permission.effective_from <= time &&
         time < permission.effective_until.value_or(absl::InfiniteFuture()) &&
         !IsWithdrawn(*this, permission, time);
}

std::vector<Permission> Tree::AncestorsOf(const Permission& permission) const {
  std::vector<Permission> ancestors;
  // A validator is older than its applicant, so the walk ends.
  for (const Permission* last = &permission; last->validator_id < last->id;) {
    std::optional<Permission> next = FindPermission(last->validator_id);
    if (!next) break;
    last = &ancestors.emplace_back(*std::move(next));
  }
  return ancestors;
}

std::vector<Permission> Tree::Beneficiaries(const Permission* issuer, const Permission* verifier,
                                            absl::Time time) const {
  std::vector<Permission> all;
  if (issuer != nullptr && verifier != nullptr) all.push_back(*issuer);
  for (const Permission* start : {issuer, verifier}) {
    if (start == nullptr) continue;
    for (Permission& ancestor : AncestorsOf(*start)) {
      std::erase_if(all, [&](const Permission& earlier) { return earlier.id == ancestor.id; });
      all.push_back(std::move(ancestor));
    }
  }
  std::erase_if(all, [&](const Permission& each) { return IsWithdrawn(*this, each, time); });
  return all;
}

}  // namespace vtr::sandbox::vpr
