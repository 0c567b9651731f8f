#include "sandbox/indexer_api.h"

#include <algorithm>

#include "lib/base/encoding.h"
#include "sandbox/api/filters.h"
#include "sandbox/registry/parameters.h"

namespace vtr::sandbox {
namespace {

Outcome Dispatch(const Ledger& ledger, Height tip, const http::Request& request,
                 const Distortion& distortion) {
  const std::string_view path = request.path;
  const bool is_native = path.starts_with("/vpr/");
  const auto routes = is_native ? VprRoutes() : ledger.is_v4() ? V4Routes() : V1Routes();
  const auto route = std::ranges::find_if(routes, [&](const Route& candidate) {
    return candidate.path.ends_with('/') ? path.starts_with(candidate.path)
                                         : path == candidate.path;
  });
  if (route == routes.end() || request.method != "GET") return Refusal{404, "Not found"};
  const std::optional<std::string> argument = PercentDecode(path.substr(route->path.size()));
  if (!argument) return Refusal{400, "The path is not properly escaped"};

  const std::string_view header = request.header("At-Block-Height").value_or("");
  const std::optional<Height> at = header.empty() ? tip : ParseInt(header);
  if (!at || *at < 0) return Refusal{400, "At-Block-Height is not a height"};
  if (*at > tip && tip > 0) {
    return Refusal{ledger.is_v4() ? 400 : 409,
                   fmt::format("Height {} is past the indexed height, {}", *at, tip)};
  }
  if (const std::optional<Refusal> refusal = CheckFilters(request)) return *refusal;
  const absl::Time now = is_native && !header.empty() ? ledger.TimeAt(*at) : ledger.Clock();
  return route->answer({ledger, request, distortion, tip, std::min(*at, tip), !header.empty(),
                        is_native, now, *argument},
                       route->name);
}

}  // namespace

Outcome GetSchemaText(const Call& call, const char* /*name*/) {
  ASSIGN_OR_RETURN(const auto version, Lookup<ledger::CredentialSchema>(call));
  return version.row.json_schema;
}

Outcome GetParameters(const Call& call, const char* module) {
  json::Object parameters;
  for (const auto& version : call.ledger.List<ledger::Parameter>({.at = call.at})) {
    const vpr::Parameter* known = vpr::FindParameter(version.row.name);
    const bool is_shown = known == nullptr || known->is_indexed || call.is_native;
    if (!is_shown || (known ? known->module : "td") != module || IsLost(call, version.row))
      continue;
    parameters.Append(version.row.name, version.row.value);
  }
  if (parameters.empty()) return Refusal{404, "Module parameters not found"};
  return Wrap("params", std::move(parameters));
}

Outcome GetTip(const Call& call, const char* /*name*/) { return BlockIndexed(call.tip); }

std::string BlockIndexed(Height tip) {
  return json::Write(json::Object{
      {"type", "block-indexed"}, {"height", tip}, {"timestamp", FormatSeconds(Now())}});
}

http::Response AnswerAsIndexer(const Ledger& ledger, Height tip, const http::Request& request,
                               const Distortion& distortion) {
  http::Response response = {.content_type = "application/json; charset=utf-8",
                             .headers = {{"X-Height", std::to_string(tip)},
                                         {"X-Indexer-Status", "running"},
                                         {"X-Crawling-Status", "active"}}};
  if (Outcome outcome = Dispatch(ledger, tip, request, distortion); outcome.ok()) {
    response.body = *std::move(outcome);
    if (request.path.starts_with("/vpr/cs/v1/js/"))
      response.content_type = "application/schema+json";
  } else {
    const auto& [status, error] = outcome.error();
    response.status = status;
    response.body = json::Write(json::Object{{"error", error}, {"code", status}});
  }
  return response;
}

}  // namespace vtr::sandbox
