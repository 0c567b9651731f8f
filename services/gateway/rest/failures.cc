#include "services/gateway/core/failures.h"

#include "lib/base/text.h"
#include "services/gateway/rest/answer.h"
#include "services/gateway/rest/routes.h"

namespace vtr::gateway::rest {
namespace {

struct FailureQuery {
  store::FailureFilter filter;
  PageRequest page;
  Moment moment;
};

std::optional<std::string> TextParameter(const http::Request& request, std::string_view name) {
  return std::optional<std::string>(request.parameter(name));
}

Result<std::optional<bool>> FlagParameter(const http::Request& request, std::string_view name) {
  const auto text = request.parameter(name);
  if (!text) return std::nullopt;
  if (text == "true" || text == "false") return std::optional(text == "true");
  return Fail(Code::kInvalid, "{} must be true or false, not {}", name, Quote(*text));
}

Result<FailureQuery> ParseFailureQuery(const http::Request& request) {
  FailureQuery query{.filter = {.did = TextParameter(request, "did"),
                                .url_prefix = TextParameter(request, "urlPrefix")},
                     .page = {.after = TextParameter(request, "after")}};
  if (const auto kind = request.parameter("kind")) {
    ASSIGN_OR_RETURN(query.filter.kind, ParseResourceKind(*kind));
  }
  ASSIGN_OR_RETURN(query.filter.passing, FlagParameter(request, "passing"));
  ASSIGN_OR_RETURN(const auto given_up, FlagParameter(request, "givenUp"));
  query.filter.given_up = given_up.value_or(false);
  if (const auto first = request.parameter("first")) {
    query.page.first = ParseInt(*first);
    if (!query.page.first) {
      return Fail(Code::kInvalid, "first must be a number, not {}", Quote(*first));
    }
  }
  ASSIGN_OR_RETURN(const auto min_height, MinHeightOf(request));
  ASSIGN_OR_RETURN(query.moment, MomentOf(query.page, {.min_height = min_height}));
  return query;
}

json::Object ResourceJson(const store::FailingResource& resource) {
  json::Object object = {{"url", resource.url}, {"kind", Name(resource.kind)}};
  SetIfAny(object, "did", resource.did);
  object.Append("error", resource.error);
  object.Append("passing", resource.passing);
  object.Append("lastGoodCopyInUse", resource.has_copy);
  SetIfAny(object, "firstFailureAt", resource.first_failure_at);
  SetIfAny(object, "lastRetryAt", resource.last_retry_at);
  SetIfAny(object, "nextRetryAt", resource.next_retry_at);
  object.Append("givenUp", resource.given_up());
  return object;
}

Result<json::Object> FailuresJson(Reader& reader, const FailureQuery& query) {
  ASSIGN_OR_RETURN(const auto page, ListFailures(reader, query.filter, query.page));
  ASSIGN_OR_RETURN(const int64_t total, CountFailures(reader, query.filter));
  json::Array resources;
  for (const auto& edge : page.edges) resources.emplace_back(ResourceJson(edge.node));
  json::Object body = {{"resources", std::move(resources)}, {"totalCount", total}};
  if (page.has_next && !page.edges.empty()) body.Append("next", page.edges.back().cursor);
  return body;
}

}  // namespace

void ReattemptableResources(Core& core, const http::Request& request, http::Responder respond) {
  const Result<FailureQuery> query = ParseFailureQuery(request);
  if (!query.ok()) return respond(Refusal(query.error()));
  const auto read = [query = *query, respond](Reader& reader) {
    const Result<json::Object> body = reader.Finish(FailuresJson(reader, query));
    respond(body.ok() ? AtBlock(JsonResponse(*body), reader.snapshot()) : Refusal(body.error()));
  };
  core.Read(query->moment, read, [respond](const Error& error) { respond(Refusal(error)); });
}

}  // namespace vtr::gateway::rest
