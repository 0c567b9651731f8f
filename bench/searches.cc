// GraphQL lists and searches, one request at a time.

#include "bench/steps.h"

namespace vtr::bench {
namespace {

constexpr size_t kPageSize = 20;

// The queries under "Six searches".
std::vector<std::string> ExampleSearches() {
  const std::string page = test::Must(ReadFile(VTR_SOURCE_DIR "/docs/graphql.md"));
  constexpr std::string_view kFence = "```graphql";
  const size_t section = page.find("## Six searches");
  const size_t end = page.find("\n## ", section);
  std::vector<std::string> queries;
  for (size_t at = page.find(kFence, section); at < end; at = page.find(kFence, at)) {
    at += kFence.size();
    queries.push_back(page.substr(at, page.find("```", at) - at));
  }
  Require(queries.size() == 6, "docs/graphql.md has six searches");
  return queries;
}

// Up to a hundred tries, after one that is not counted.
Timings Repeat(Run& run, const std::string& query, const json::Object& variables = {}) {
  const json::Value data = run.resolver.Ask(query, variables);
  const json::Value& list = data["search"].is_null() ? data["services"] : data["search"];
  Require(!list["edges"].array().empty(), fmt::format("{} finds something", query));
  Timings timings;
  const absl::Time end = absl::Now() + run.load_time;
  for (int tries = 0; tries == 0 || (tries < 100 && absl::Now() < end); ++tries) {
    timings.Time([&] { run.resolver.Ask(query, variables); });
  }
  return timings;
}

}  // namespace

void MeasureSearches(Run& run) {
  constexpr const char* kNames[] = {"Alice's assistant",     "Bob's channel",
                                    "baby shoes in Bristol", "hotels in France",
                                    "plumbers in Bogotá",    "\"Identity\", with facets"};
  const std::vector<std::string> queries = ExampleSearches();
  for (size_t i = 0; i < queries.size(); ++i) {
    run.report.Add(fmt::format("Search for {}, 95th percentile", kNames[i]),
                   Repeat(run, queries[i]).Percentile(95));
  }
  const Timings common = Repeat(run, R"(query($word: String!) {
    search(text: $word) { edges { score node { ... on Service { did name } } } } })",
                                {{"word", kCommonWord}});
  run.report.Add("Search for a word in half of all, 95th percentile", common.Percentile(95));
}

void MeasurePages(Run& run) {
  const std::string query = R"(query($size: Int, $after: String) {
    services(orderBy: {field: NAME}, first: $size, after: $after) {
      edges { node { did name } } pageInfo { endCursor } } })";
  json::Object variables = {{"size", static_cast<int64_t>(kPageSize)}};
  run.report.Add("Page 1 by name, median", Repeat(run, query, variables).Percentile(50));
  const size_t last = std::min<size_t>(1000, run.dids.size() / kPageSize);
  for (size_t page = 1; page < last; ++page) {
    variables.Set("after", run.resolver.Ask(query, variables)["services"]["pageInfo"]["endCursor"]);
  }
  run.report.Add("Page 1,000 or the last, median", Repeat(run, query, variables).Percentile(50));
}

}  // namespace vtr::bench
