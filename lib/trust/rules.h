#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace vtr::trust {

// Raise this whenever the same evidence could give another finding. Every subject is then assessed
// again, and workers of another version get no work.
inline constexpr int kRulesVersion = 3;

// The settings that bear on a verdict.
struct Rules {
  struct Registry {
    std::string id;
    bool production = false;
  };
  struct Ecosystem {
    std::string did;
    std::string registry;  // Empty for any.
  };

  std::vector<Registry> registries;
  std::vector<Ecosystem> ecs_ecosystems;
  bool reject_unsigned_claims = false;
  bool reject_legacy_logs = false;
  bool reject_revoked_issuer_credentials = false;

  // Null when it is not configured.
  const Registry* FindRegistry(std::string_view id) const;
  bool IsEcsEcosystem(std::string_view did, std::string_view registry) const;
};

}  // namespace vtr::trust
