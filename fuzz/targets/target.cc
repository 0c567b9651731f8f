#include "fuzz/targets/target.h"

#include <algorithm>
#include <stdexcept>

#include "lib/base/embedded.h"

namespace vtr::fuzz {

std::span<const EmbeddedFile> SeedFiles();

std::span<const Target> Targets() {
  static constexpr Target kTargets[] = {
      {"cesr", FuzzCesr, "lib/cesr lib/keri lib/acdc", CesrSeeds},
      {"credential", FuzzCredential, "lib/credential lib/jsonld", CredentialSeeds},
      {"did", FuzzDid, "lib/did", DidSeeds},
      {"graphql", FuzzGraphql, "lib/graphql", GraphqlSeeds},
      {"json", FuzzJson, "lib/json"},
      {"jsonld", FuzzJsonLd, "lib/jsonld"},
      {"jsonschema", FuzzJsonSchema, "lib/jsonschema"},
      {"ledger", FuzzLedger, "lib/indexer lib/ledger"},
      {"request", FuzzRequest, "lib/http services/gateway/graphql_transport"},
      {"search", FuzzSearch, "lib/search", SearchSeeds},
      {"settings", FuzzSettings, "lib/config"},
      {"text", FuzzText, "lib/base lib/crypto"},
  };
  return kTargets;
}

std::vector<std::string> SeedsOf(const Target& target) {
  std::vector<std::string> seeds;
  if (target.make_seeds != nullptr) seeds = target.make_seeds();
  for (auto [name, text] : SeedFiles()) {
    if (name != target.name) continue;
    if (text.ends_with('\n')) text.remove_suffix(1);
    while (!text.empty()) seeds.emplace_back(TakeUntil("\n====\n", text));
  }
  return seeds;
}

void Ensure(bool holds, std::string_view property) {
  if (!holds) throw std::logic_error("it does not hold that " + std::string(property));
}

std::string_view TakeUntil(std::string_view separator, std::string_view& input) {
  const std::string_view taken = input.substr(0, input.find(separator));
  input.remove_prefix(std::min(input.size(), taken.size() + separator.size()));
  return taken;
}

}  // namespace vtr::fuzz
