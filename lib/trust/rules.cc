#include "lib/trust/rules.h"

#include <algorithm>

namespace vtr::trust {

const Rules::Registry* Rules::FindRegistry(std::string_view id) const {
  const auto found = std::ranges::find(registries, id, &Registry::id);
  return found == registries.end() ? nullptr : &*found;
}

bool Rules::IsEcsEcosystem(std::string_view did, std::string_view registry) const {
  return std::ranges::any_of(ecs_ecosystems, [&](const Ecosystem& ecosystem) {
    return ecosystem.did == did && (ecosystem.registry.empty() || ecosystem.registry == registry);
  });
}

}  // namespace vtr::trust
