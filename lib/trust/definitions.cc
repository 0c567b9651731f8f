#include "lib/trust/definitions.h"

#include "lib/base/text.h"
#include "lib/json/parse.h"

namespace vtr::trust {

std::vector<credential::Definition> FindDefinitions(Inquiry& inquiry, const did::Document& issuer,
                                                    std::vector<std::string>& warnings) {
  std::vector<credential::Definition> definitions;
  const std::optional<Link> link = DefinitionsLink(issuer.id(), issuer.services());
  if (!link) return definitions;
  const Result<Fetched> fetched = inquiry.Find(*link);
  if (!fetched.ok()) return definitions;
  const auto bytes = inquiry.Read(*fetched);
  const Result<json::Value> list = bytes.ok() ? json::Parse(**bytes) : bytes.error();
  if (!list.ok()) {
    warnings.push_back("its credential definitions cannot be read: " + list.error().message);
    return definitions;
  }

  size_t count = 0;
  for (const json::Value& resource : list->array()) {
    // An agent's did:web and did:webvh share one list.
    const std::string& id = resource["id"].string();
    if (!id.starts_with(issuer.id() + "/")) continue;
    if (++count > kMostDefinitions) {
      warnings.push_back(
          fmt::format("only its first {} credential definitions are read", kMostDefinitions));
      break;
    }
    auto definition = credential::VerifyDefinition(resource, issuer, inquiry);
    if (!definition.ok()) {
      warnings.push_back(fmt::format("the credential definition {} is refused: {}", Quote(id),
                                     definition.error().message));
    } else if (IsFetchable(definition->vtjsc_id)) {
      definitions.push_back(*std::move(definition));
    }
  }
  return definitions;
}

}  // namespace vtr::trust
