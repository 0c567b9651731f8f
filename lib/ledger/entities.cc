#include "lib/ledger/entities.h"

#include <fmt/core.h>

#include <algorithm>

namespace vtr::ledger {

const GovernanceVersion* TrustRegistry::ActiveFramework() const {
  const auto found = std::ranges::find(versions, active_version, &GovernanceVersion::version);
  return found == versions.end() ? nullptr : &*found;
}

std::string AssetPair(std::string_view base_type, std::string_view base,
                      std::string_view quote_type, std::string_view quote) {
  return fmt::format("{} {} {} {}", base_type, base, quote_type, quote);
}

OptionalTime FirstAnchored(const std::vector<std::string>& digests, const AnchorTimes& times) {
  OptionalTime first;
  for (const std::string& digest : digests) {
    const auto found = times.find(digest);
    if (found != times.end() && (!first || found->second < *first)) first = found->second;
  }
  return first;
}

std::string SchemaUri(std::string_view registry, ApiVersion version, int64_t id) {
  return fmt::format("{}{}{}", registry, version == ApiVersion::kV1 ? "/cs/v1/js/" : ":cs:", id);
}

}  // namespace vtr::ledger
