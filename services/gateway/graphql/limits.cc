#include "services/gateway/graphql/limits.h"

#include <algorithm>

#include "services/gateway/graphql/arguments.h"

namespace vtr::gateway::gql {
namespace {

// The unit is one field of one object.
constexpr uint64_t kCostLimit = 2'000'000;
constexpr uint64_t kListCost = 40'000;
constexpr uint64_t kLookupCost = 1'000;
constexpr uint64_t kStoryCost = 10'000;

constexpr int64_t kUsualShortList = 10;
constexpr uint64_t kUsualChain = 4;
constexpr uint64_t kUsualStory = 50;

using FieldName = std::pair<std::string_view, std::string_view>;

// Connections that run statements of their own, and those that are paged in memory.
constexpr FieldName kLongLists[] = {{"Query", "services"},
                                    {"Query", "ecosystems"},
                                    {"Query", "credentials"},
                                    {"Query", "participants"},
                                    {"Query", "search"},
                                    {"Ecosystem", "participants"},
                                    {"DidUsage", "permissions"},
                                    {"DidUsage", "issuedCredentials"},
                                    {"Query", "reattemptableResources"}};
constexpr FieldName kShortLists[] = {{"Service", "credentials"},
                                     {"Service", "ecosystems"},
                                     {"Ecosystem", "schemas"},
                                     {"DidUsage", "ecosystems"}};

// A size out of range is left to the resolver, whose error says so.
uint64_t PageSizeIn(const json::Value& arguments, int64_t otherwise) {
  const Result<PageRequest> page = PageRequestIn(arguments);
  const int64_t size = page.ok() ? page->first.value_or(page->last.value_or(otherwise)) : 1;
  return std::clamp<int64_t>(size, 1, kLargestPage);
}

graphql::Weight Weigh(const graphql::WeighedField& weighed) {
  const FieldName name(weighed.type, weighed.field);
  if (std::ranges::count(kLongLists, name) != 0) {
    return {.per_call = kListCost, .multiplier = PageSizeIn(weighed.arguments, kDefaultPageSize)};
  }
  if (std::ranges::count(kShortLists, name) != 0) {
    return {.per_call = kLookupCost, .multiplier = PageSizeIn(weighed.arguments, kUsualShortList)};
  }
  if (weighed.type == "Query") return {.per_call = kLookupCost};
  if (weighed.field == "facets") return {.per_call = kListCost};
  if (weighed.field == "explanation" || weighed.field == "history") {
    return {.per_call = kStoryCost, .multiplier = kUsualStory};
  }
  if (weighed.field == "permissionChain") return {.multiplier = kUsualChain};
  // The connection has already counted its edges.
  if (weighed.is_list && weighed.field != "edges") return {.multiplier = kUsualShortList};
  return {};
}

}  // namespace

const graphql::Limits& RequestLimits() {
  static const auto* const limits = new graphql::Limits{
      .depth = 20, .cost = kCostLimit, .weigh = Weigh, .response_bytes = kLargestResponse};
  return *limits;
}

Error ResponseTooLarge() {
  return Fail(Code::kLimitExceeded, "the response is larger than {} MiB: ask for smaller pages",
              kLargestResponse >> 20);
}

}  // namespace vtr::gateway::gql
