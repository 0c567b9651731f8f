#include "lib/indexer/reply.h"

#include <charconv>

#include "lib/base/text.h"
#include "lib/json/parse.h"

namespace vtr::indexer {
namespace {

// The Indexer caps neither a block's items nor a row's lists, so these are far past a document's.
constexpr json::ParseLimits kReplyLimits{.depth = 512, .values = 20'000'000};

// The UTF-16 unit of the escape at `position`, or 0 if there is none.
unsigned EscapedUnit(std::string_view text, size_t position) {
  unsigned unit = 0;
  if (position + 6 <= text.size() && text.substr(position, 2) == "\\u") {
    std::from_chars(text.data() + position + 2, text.data() + position + 6, unit, 16);
  }
  return unit;
}

// JavaScript writes half a surrogate pair as an escape that our parser refuses, and a stranger can
// put one in a schema's title.
std::string ReplaceLoneSurrogates(std::string text) {
  for (size_t at = text.find('\\'); at != std::string::npos; at = text.find('\\', at + 2)) {
    const unsigned half = EscapedUnit(text, at) & 0xfc00;
    if (half == 0xd800 && (EscapedUnit(text, at + 6) & 0xfc00) == 0xdc00) {
      at += 6;
    } else if (half == 0xd800 || half == 0xdc00) {
      text.replace(at, 6, "\\ufffd");
    }
  }
  return text;
}

}  // namespace

Result<json::Value> ParseReply(std::string_view body) {
  Result<json::Value> parsed = json::Parse(body, kReplyLimits);
  if (parsed.ok()) return parsed;
  return json::Parse(ReplaceLoneSurrogates(CleanUtf8(body)), kReplyLimits);
}

}  // namespace vtr::indexer
