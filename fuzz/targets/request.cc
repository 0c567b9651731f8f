// What clients send: URLs, addresses, headers, query strings, GraphQL requests, ids and cursors.

#include <algorithm>

#include "fuzz/targets/target.h"
#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/http/cidr.h"
#include "lib/http/fields.h"
#include "lib/http/url.h"
#include "lib/json/parse.h"
#include "services/gateway/core/change_cursor.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/core/page.h"
#include "services/gateway/core/refresh_permit.h"
#include "services/gateway/graphql_transport/media_type.h"
#include "services/gateway/graphql_transport/parameters.h"

namespace vtr::fuzz {
namespace {

void CheckUrl(std::string_view input) {
  const Result<http::Url> url = http::ParseUrl(input);
  if (!url.ok()) return;
  const std::string text = url->ToString();
  Ensure(std::ranges::all_of(text, [](unsigned char c) { return c > ' ' && c < 0x7F; }),
         "a URL fits in a request line");
  // Escaping can take it past the limit on length.
  const Result<http::Url> again = http::ParseUrl(text);
  Ensure(again.ok() ? *again == *url : text.size() > 8192, "a URL reads back");
}

void CheckAddress(std::string_view input) {
  const Result<http::Cidr> range = http::ParseCidr(input);
  Ensure(!range.ok() || range->Contains(range->network), "a range holds its first address");
  const std::optional<http::Address> address = http::ParseAddress(input);
  if (!address) return;
  Ensure(http::ParseAddress(address->ToString()) == address, "an address reads back");
  Ensure(range.ok() && range->Contains(*address), "an address is a range of one");
  Ensure(!http::IsPublic(*address) || !address->ToString().starts_with("127."),
         "loopback is private however it is spelled");
}

void CheckQueryString(std::string_view input) {
  const http::Fields fields = http::ParseQuery(input);
  std::string written;
  for (const auto& [name, value] : fields) {
    written += PercentEncode(name) + "=" + PercentEncode(value) + "&";
  }
  Ensure(http::ParseQuery(written) == fields, "a query string reads back");
}

void CheckHeader(std::string_view input) {
  namespace gql = gateway::gql;
  std::string lines;
  http::AppendHeader(input, "value", lines);
  http::AppendHeader("Name", input, lines);
  Ensure(std::ranges::count(lines, '\n') <= 2 && std::ranges::count(lines, '\r') <= 2,
         "no header adds a line");

  const auto negotiate = [](std::string_view accept) {
    return gql::NegotiateResponseType({{"Accept", std::string(accept)}});
  };
  Ensure(negotiate(input) == negotiate(LowerAscii(input)), "the case of Accept does not matter");
  Ensure(!gql::IsJsonContentType(input) || LowerAscii(input).find("json") != std::string::npos,
         "only JSON passes for JSON");
  Ensure(
      !gateway::RefreshPermit::Check("the-token", input).ok() || Trim(input).ends_with("the-token"),
      "a refresh needs the token");
}

void CheckGraphqlParameters(std::string_view input) {
  const Result<json::Value> request = json::Parse(input);
  if (!request.ok()) return;
  const auto read = gateway::gql::ReadParameters(*request);
  Ensure(!read.ok() || ((read->variables.is_null() || read->variables.is_object()) &&
                        read->min_height.value_or(0) >= 0),
         "parameters are of their types");
}

void CheckPage(const gateway::PageRequest& request) {
  constexpr size_t kListSize = 5;
  const auto page = gateway::PageOfPositions({}, kListSize, request);
  if (!page.ok()) return;
  Ensure(gateway::MomentOf(request).ok(), "a cursor names a snapshot");
  for (const auto& [cursor, position] : page->edges) {
    Ensure(position < kListSize, "a page lies within its list");
    Ensure(gateway::MomentOf({.after = cursor}).ok(), "a cursor that we give reads back");
  }
}

void CheckChangeCursor(std::string_view text) {
  const auto cursor = gateway::ChangeCursor::Parse(text);
  if (!cursor.ok()) return;
  const auto again = gateway::ChangeCursor::Parse(cursor->Format());
  Ensure(again.ok() && again->Format() == cursor->Format(), "a change cursor reads back");
  Ensure(cursor->last_seen() >= 0, "a change cursor names a revision");
}

void CheckMomentAndId(std::string_view input) {
  static const gateway::Snapshot kSnapshot{std::make_shared<gateway::View>(
      gateway::View{.head = {.registries = {{.id = "vpr:verana:vna-mainnet-1"}}}})};
  const auto moment = gateway::ParseMoment(input);
  Ensure(!moment.ok() || (moment->height >= 0) != moment->time.has_value(),
         "a moment is a height or a time");
  const auto id = gateway::ParseId(kSnapshot, input);
  if (!id.ok()) return;
  const auto again = gateway::ParseId(kSnapshot, FormatId(kSnapshot, id->registry, id->id));
  Ensure(again.ok() && again->id == id->id, "an id reads back");
}

}  // namespace

void FuzzRequest(std::string_view input) {
  CheckUrl(input);
  CheckAddress(input);
  CheckQueryString(input);
  CheckHeader(input);
  CheckGraphqlParameters(input);
  CheckMomentAndId(input);
  CheckChangeCursor(Base64UrlEncode(input));
  CheckPage({.after = std::string(input)});
  CheckPage({.first = 2, .after = Base64UrlEncode(input)});
  CheckPage({.last = 2, .before = Base64UrlEncode(input)});
}

}  // namespace vtr::fuzz
