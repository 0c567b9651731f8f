#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sandbox/registry/state.h"

namespace vtr::sandbox::vpr {

// The permissions of a registry at one moment, as both messages and queries read them.
class Tree {
 public:
  virtual ~Tree() = default;

  virtual std::optional<Permission> FindPermission(int64_t id) const = 0;
  // When the network slashed the account, if that is unrepaid.
  virtual OptionalTime SlashOf(const std::string& account) const = 0;

  // Whether it is in force. Its ancestors and its country play no part.
  bool IsValid(const Permission& permission, absl::Time time) const;
  // Nearest first.
  std::vector<Permission> AncestorsOf(const Permission& permission) const;
  // [MOD-PERM-QRY-4-3] Either may be null.
  std::vector<Permission> Beneficiaries(const Permission* issuer, const Permission* verifier,
                                        absl::Time time) const;
};

// Whether it covers the country, which may be empty.
inline bool Covers(const Permission& permission, const std::string& country) {
  return permission.country.empty() || permission.country == country;
}

}  // namespace vtr::sandbox::vpr
