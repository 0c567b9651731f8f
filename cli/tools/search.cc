#include "cli/tools/server.h"
#include "cli/tools/tools.h"
#include "lib/base/text.h"

namespace vtr::tools {
namespace {

constexpr std::string_view kServiceFields = R"(
  fragment service on Service {
    did name serviceType operator { name } location { country } trust { trustStatus }
  })";

constexpr std::string_view kSearchAll = R"(
  query($text: String!, $first: Int) {
    found: search(text: $text, first: $first) {
      totalCount
      edges { node {
        kind: __typename
        ...service
        ... on Ecosystem { did name trustRegistryId confirmed }
        ... on CredentialSchema { id name: title vtjscId }
      } }
    }
  })";

constexpr std::string_view kSearchServices = R"(
  query($filter: ServiceFilter, $first: Int) {
    found: services(filter: $filter, first: $first) {
      totalCount
      edges { node { kind: __typename ...service } }
    }
  })";

Result<json::Value> FindMatches(const Server& server, const Options& options) {
  const std::string text = Join(options.words, " ");
  json::Object filter;
  if (!options.country.empty()) filter.Set("location", json::Object{{"country", options.country}});
  if (!options.type.empty()) filter.Set("serviceType", options.type);
  if (filter.empty() && text.empty()) {
    return Fail(Code::kInvalid, "give some words, --country or --type");
  }
  if (filter.empty()) {
    return server.Query(fmt::format("{}{}", kSearchAll, kServiceFields),
                        {{"text", text}, {"first", options.limit}});
  }
  if (!text.empty()) filter.Set("text", text);
  return server.Query(fmt::format("{}{}", kSearchServices, kServiceFields),
                      {{"filter", std::move(filter)}, {"first", options.limit}});
}

void ShowMatch(const Console& console, const json::Value& match) {
  const std::string& kind = match["kind"].string();
  const std::string& status = match["trust"]["trustStatus"].string();
  std::vector<std::string> facts = {match["serviceType"].string(),
                                    match["operator"]["name"].string(),
                                    match["location"]["country"].string()};
  if (kind == "Ecosystem" && !match["confirmed"].is_true()) facts.emplace_back("unconfirmed");
  std::erase(facts, "");
  const std::string label = kind == "Service"
                                ? console.PaintStatus(status, fmt::format("{:<9}", status))
                                : std::string(kind == "Ecosystem" ? "ecosystem" : "schema   ");
  console.Line(fmt::format("{}  {}{}", label,
                           console.Paint(Console::Ink::kBold, match["name"].string()),
                           facts.empty() ? "" : Inert(" (" + Join(facts, ", ") + ")")));
  console.Line("           " +
               Inert(match[kind == "CredentialSchema" ? "vtjscId" : "did"].string()));
}

}  // namespace

Result<Answer> Search(const Call& call) {
  ASSIGN_OR_RETURN(const Server server, Server::At(call.options.server, call.settings, call.stop));
  ASSIGN_OR_RETURN(const json::Value data, FindMatches(server, call.options));
  const json::Value& total = data["found"]["totalCount"];
  json::Array matches;
  for (const json::Value& edge : data["found"]["edges"].array()) matches.push_back(edge["node"]);

  if (call.console.wants_json()) {
    call.console.Json(json::Object{{"totalCount", total}, {"results", matches}});
  } else {
    for (const json::Value& match : matches) ShowMatch(call.console, match);
    if (matches.empty()) call.console.Line("Nothing matches.");
    if (total.integer() > std::ssize(matches)) {
      call.console.Line(fmt::format("{} of {} shown; see --limit.", matches.size(), Show(total)));
    }
  }
  return matches.empty() ? Answer::kNo : Answer::kYes;
}

}  // namespace vtr::tools
