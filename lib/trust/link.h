#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/did/document.h"

// How documents on the web lead to one another. Pass1 follows these links, and believes none.
namespace vtr::trust {

inline constexpr size_t kMostPresentations = 256;
inline constexpr size_t kMostGovernanceDocuments = 64;
inline constexpr size_t kLongestUrl = 2048;
inline constexpr size_t kLargestDocument = size_t{8} << 20;
inline constexpr size_t kLargestDidLog = size_t{32} << 20;

struct Link {
  // The database stores these numbers.
  enum class Kind {
    kDidDocument = 0,
    kWitnesses = 1,
    kPresentation = 2,
    kSchemaCredential = 3,
    kStatusList = 4,
    kContext = 5,
    kGovernance = 6,
    kCredentialDefinitions = 7,
  };

  Kind kind = Kind::kDidDocument;
  // At least one. Each later one is tried when those before it fail.
  std::vector<std::string> urls;
  // Whose document, witness file, presentation or definitions it is; empty for the kinds that DIDs
  // share.
  std::string did;

  bool operator==(const Link&) const = default;
};

// Whether a URL is one that we would try: HTTPS, with no control character, in 2,048 bytes.
bool IsFetchable(std::string_view url);

// Nothing for a DID whose document is not on the web.
std::optional<Link> DocumentLink(std::string_view did);

// Where a DID's agent lists its AnonCreds credential definitions: under its `#files` service.
std::optional<Link> DefinitionsLink(const std::string& did, std::span<const did::Service> services);
// At such a URL, 404 is how an agent says that it has none.
bool ListsDefinitions(std::string_view url);

// The most bytes that are taken from `url`. It does not depend on the link, so that linking
// another's URL as a document of the wrong kind cannot make it fail.
size_t SizeLimit(std::string_view url);

// Where the document that `url` served for `link` leads.
std::vector<Link> LinksIn(const Link& link, std::string_view url, std::string_view bytes);

}  // namespace vtr::trust
