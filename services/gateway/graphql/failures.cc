#include "services/gateway/core/failures.h"

#include "services/gateway/graphql/arguments.h"
#include "services/gateway/graphql/connection.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

Result<store::FailureFilter> FailureFilterIn(const json::Value& input) {
  store::FailureFilter filter{.did = TextIn(input["did"]),
                              .url_prefix = TextIn(input["urlPrefix"]),
                              .given_up = input["givenUp"].is_true()};
  if (!input["passing"].is_null()) filter.passing = input["passing"].is_true();
  if (const auto kind = TextIn(input["kind"])) {
    ASSIGN_OR_RETURN(filter.kind, ParseResourceKind(*kind));
  }
  return filter;
}

Result<Output> QueryFailures(Request& request, const json::Value& arguments) {
  ASSIGN_OR_RETURN(const Paging paging, PagingOf(request, arguments));
  ASSIGN_OR_RETURN(const auto filter, FailureFilterIn(arguments["filter"]));
  Lists lists = OneList(
      paging, [=](Reader& reader, auto& page) { return ListFailures(reader, filter, page); },
      [=](Reader& reader) { return CountFailures(reader, filter); });
  return Connect(paging, std::move(lists));
}

}  // namespace

void AddFailures(Resolvers& resolvers) {
  AddRoot(resolvers, "reattemptableResources", QueryFailures);
  const Type<store::FailingResource> resource(resolvers, "ReattemptableResource");
  resource.Add("url", [](auto& self) { return self.url; });
  resource.Add("kind", [](auto& self) { return OrNull(gateway::Name(self.kind)); });
  resource.Add("did", [](auto& self) { return OrNull(self.did); });
  resource.Add("error", [](auto& self) { return self.error; });
  resource.Add("passing", [](auto& self) { return self.passing; });
  resource.Add("lastGoodCopyInUse", [](auto& self) { return self.has_copy; });
  resource.Add("firstFailureAt", [](auto& self) { return self.first_failure_at; });
  resource.Add("lastRetryAt", [](auto& self) { return self.last_retry_at; });
  resource.Add("nextRetryAt", [](auto& self) { return self.next_retry_at; });
  resource.Add("givenUp", [](auto& self) { return self.given_up(); });
}

}  // namespace vtr::gateway::gql
