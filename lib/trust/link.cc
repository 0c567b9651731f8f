#include "lib/trust/link.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/credential/skim.h"
#include "lib/did/did.h"
#include "lib/did/resolve.h"

namespace vtr::trust {
namespace {

constexpr std::string_view kDefinitionsPath = "/resources?resourceType=anonCredsCredDef";

void AddLink(Link::Kind kind, std::vector<std::string> urls, std::vector<Link>& links,
             const std::string& did = "") {
  std::erase_if(urls, [](const std::string& url) { return !IsFetchable(url); });
  if (!urls.empty()) links.push_back({kind, std::move(urls), did});
}

std::vector<Link> LinksInDidDocument(const std::string& did, std::string_view url,
                                     std::string_view bytes) {
  std::vector<Link> links;
  auto outline = did::Skim(did, bytes);
  if (!outline.ok()) return links;
  if (outline->needs_witnesses) {
    AddLink(Link::Kind::kWitnesses, {did::WitnessUrl(url)}, links, did);
  }
  if (did::MethodOf(did) == did::Method::kWeb) {
    const auto alias =
        std::ranges::find(outline->also_known_as, did::Method::kWebvh, did::MethodOf);
    if (alias != outline->also_known_as.end()) {
      if (auto link = DocumentLink(*alias)) links.push_back(std::move(*link));
    }
  }
  outline->presentations.resize(std::min(outline->presentations.size(), kMostPresentations));
  for (auto& endpoints : outline->presentations) {
    AddLink(Link::Kind::kPresentation, std::move(endpoints), links, did);
  }
  if (auto link = DefinitionsLink(did, outline->services)) links.push_back(std::move(*link));
  return links;
}

// Only a presentation leads to VTJSCs and only a credential to status lists, so no chain of links
// is endless but one of contexts.
std::vector<Link> LinksInJsonLd(Link::Kind kind, std::string_view bytes) {
  std::vector<Link> links;
  const credential::Mentions mentions = credential::Skim(bytes);
  const auto add_each = [&](Link::Kind target, const std::vector<std::string>& urls) {
    for (const std::string& url : urls) AddLink(target, {url}, links);
  };
  add_each(Link::Kind::kContext, mentions.contexts);
  if (kind == Link::Kind::kPresentation) {
    add_each(Link::Kind::kSchemaCredential, mentions.schema_credentials);
  }
  if (kind == Link::Kind::kPresentation || kind == Link::Kind::kSchemaCredential) {
    add_each(Link::Kind::kStatusList, mentions.status_lists);
  }
  return links;
}

}  // namespace

bool IsFetchable(std::string_view url) {
  constexpr std::string_view kScheme = "https://";
  const auto is_control = [](unsigned char c) { return c < 0x20 || c == 0x7F; };
  return url.size() <= kLongestUrl && LowerAscii(url.substr(0, kScheme.size())) == kScheme &&
         std::ranges::none_of(url, is_control) && IsUtf8(url);
}

std::optional<Link> DocumentLink(std::string_view did) {
  const auto url = did::DocumentUrl(did);
  if (!url.ok() || !IsFetchable(*url)) return std::nullopt;
  return Link{.kind = Link::Kind::kDidDocument, .urls = {*url}, .did = std::string(did)};
}

std::optional<Link> DefinitionsLink(const std::string& did,
                                    std::span<const did::Service> services) {
  const auto files = std::ranges::find(services, did + "#files", &did::Service::id);
  if (files == services.end() || files->endpoints.empty()) return std::nullopt;
  std::string_view base = files->endpoints[0];
  if (base.ends_with('/')) base.remove_suffix(1);
  std::string url = fmt::format("{}{}", base, kDefinitionsPath);
  if (!IsFetchable(url) || base.find_first_of("?#") != std::string_view::npos) return std::nullopt;
  return Link{Link::Kind::kCredentialDefinitions, {std::move(url)}, did};
}

bool ListsDefinitions(std::string_view url) { return url.ends_with(kDefinitionsPath); }

size_t SizeLimit(std::string_view url) {
  return url.ends_with("/did.jsonl") ? kLargestDidLog : kLargestDocument;
}

std::vector<Link> LinksIn(const Link& link, std::string_view url, std::string_view bytes) {
  switch (link.kind) {
    case Link::Kind::kDidDocument:
      return LinksInDidDocument(link.did, url, bytes);
    case Link::Kind::kWitnesses:
    case Link::Kind::kGovernance:
    case Link::Kind::kCredentialDefinitions:
      return {};
    default:
      return LinksInJsonLd(link.kind, bytes);
  }
}

}  // namespace vtr::trust
