#include "services/dereferencer/links.h"

#include <optional>
#include <string>

#include "lib/base/text.h"
#include "lib/json/parse.h"

namespace vtr::dereferencer {
namespace {

// Empty unless the URL has the name of a DID document or log.
std::string DidNamedIn(std::string_view url, std::string_view bytes) {
  const bool is_log = url.ends_with("/did.jsonl");
  if (!is_log && !url.ends_with("/did.json")) return "";
  std::string storage;
  const std::string_view text = Trim(DecodeText(bytes, storage));
  const auto parsed = json::Parse(is_log ? text.substr(text.rfind('\n') + 1) : text);
  if (!parsed.ok()) return "";
  return (is_log ? (*parsed)["state"] : *parsed)["id"].string();
}

}  // namespace

std::vector<trust::Link> LinksOf(const trust::Link& link, std::string_view bytes) {
  const std::string& url = link.urls[0];
  std::vector<trust::Link> links = trust::LinksIn(link, url, bytes);
  // Another DID's document would have led nowhere.
  if (link.kind == trust::Link::Kind::kDidDocument && !links.empty()) return links;

  const std::optional<trust::Link> owner = trust::DocumentLink(DidNamedIn(url, bytes));
  if (!owner || owner->urls[0] != url || owner == link) return links;
  return trust::LinksIn(*owner, url, bytes);
}

}  // namespace vtr::dereferencer
