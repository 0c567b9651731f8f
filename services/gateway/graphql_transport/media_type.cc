#include "services/gateway/graphql_transport/media_type.h"

#include <charconv>
#include <string>
#include <vector>

#include "lib/base/text.h"

namespace vtr::gateway::gql {
namespace {

// A Content-Type, or one item of Accept.
struct MediaRange {
  std::string type;
  bool allows_utf8 = true;
  double quality = 1;
};

MediaRange ParseMediaRange(std::string_view text) {
  const std::string lower = LowerAscii(text);
  const std::vector<std::string_view> pieces = Split(lower, ';');
  MediaRange range{.type = std::string(Trim(pieces[0]))};
  for (size_t i = 1; i < pieces.size(); ++i) {
    const std::vector<std::string_view> sides = Split(pieces[i], '=');
    const std::string_view name = Trim(sides.front());
    std::string_view value = Trim(sides.back());
    if (value.size() > 1 && value.starts_with('"')) value = value.substr(1, value.size() - 2);
    if (name == "charset") range.allows_utf8 = value == "utf-8" || value == "utf8";
    if (name == "q") std::from_chars(value.begin(), value.end(), range.quality);
  }
  return range;
}

// How much a client wants one type. Greater is better.
struct Preference {
  double quality = 0;
  int specificity = 0;
  int earliness = 0;

  auto operator<=>(const Preference&) const = default;
};

// The most specific range that covers the type decides (RFC 9110, section 12.5.1).
Preference PreferenceFor(std::string_view type, const std::vector<std::string_view>& accepted) {
  Preference preference;
  int earliness = 0;
  for (const std::string_view item : accepted) {
    const MediaRange range = ParseMediaRange(item);
    const int specificity = range.type == type              ? 3
                            : range.type == "application/*" ? 2
                            : range.type == "*/*"           ? 1
                                                            : 0;
    if (range.allows_utf8 && specificity > preference.specificity) {
      preference = {range.quality, specificity, earliness};
    }
    --earliness;
  }
  return preference;
}

}  // namespace

std::optional<std::string_view> NegotiateResponseType(const http::Fields& headers) {
  const std::vector<std::string_view> accepted = http::HeaderItems(headers, "Accept");
  if (accepted.empty()) return kJsonType;
  const Preference json = PreferenceFor(kJsonType, accepted);
  const Preference graphql = PreferenceFor(kGraphqlResponseType, accepted);
  if (json.quality <= 0 && graphql.quality <= 0) return std::nullopt;
  return graphql > json ? kGraphqlResponseType : kJsonType;
}

bool IsJsonContentType(std::string_view content_type) {
  const MediaRange range = ParseMediaRange(content_type);
  return range.type == kJsonType && range.allows_utf8;
}

}  // namespace vtr::gateway::gql
