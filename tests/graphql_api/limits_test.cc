// The limits on pages and on the cost of a query.

#include "tests/graphql_api/town.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

class LimitsTest : public TownTest {};

TEST_F(LimitsTest, BadPagesFailTheRootFieldWhateverIsSelected) {
  const std::string of_ecosystems =
      Ask("{ ecosystems { pageInfo { endCursor } } }")["pageInfo"]["endCursor"].string();
  const std::pair<std::string, std::string> refusals[] = {
      {"first: -1", "BAD_USER_INPUT"},
      {"pagination: {last: 501}", "BAD_USER_INPUT"},
      {"first: 1, pagination: {first: 2}", "BAD_USER_INPUT"},
      {R"(after: "nonsense")", "BAD_USER_INPUT"},
      {"before: \"" + of_ecosystems + "\"", "BAD_USER_INPUT"},
      {"asOfBlockHeight: -1", "BAD_USER_INPUT"},
      {"minBlockHeight: -1", "BAD_USER_INPUT"},
      {"asOfBlockHeight: 0", "GONE"},
      {"asOfBlockHeight: 1000000", "AHEAD"}};
  for (const auto& [arguments, code] : refusals) {
    const json::Value body =
        PostQuery(town_->resolver, "{ services(" + arguments + ") { __typename } }").body;
    ASSERT_EQ(ErrorCodeIn(body), code) << arguments;
    EXPECT_EQ(body["errors"].array()[0]["path"], Json(R"(["services"])"));
  }
}

TEST_F(LimitsTest, SensibleQueriesAreWithinTheCostLimit) {
  const std::string participant = R"(permissionId did role state deposit issuedCount verifiedCount
      effectiveFrom effectiveUntil trust { did trustStatus production })";
  const std::string credential = R"(credentialId subjectDid issuerDid ecsType claims issuedAt
      schema { id title ecosystem { did name } } permissionChain { )" +
                                 participant + "}";
  EXPECT_EQ(CodeOf(R"({ services(first: 500) { totalCount edges { node { did name description
                operator { did name } trust { validCredentials { )" +
                   credential + R"( } } ecosystems { edges { node { did name deposit } } }
                credentials { edges { cursor node { )" +
                   credential + R"( } } } } }
                facets { ecosystems { count ecosystem { name } } countries { value count } } } })"),
            "");
  EXPECT_EQ(CodeOf(R"({ ecosystems(first: 500) { edges { node { schemas { edges { node { title } } }
                participants { totalCount edges { cursor node { )" +
                   participant + "} } } } } } }"),
            "");
  EXPECT_EQ(CodeOf(R"({ services { edges { node { ecosystems { edges { node { schemas { edges {
                node { id title description ecosystem { schemas { edges { node { id title vtjscId
                } } } } } } } } } } } } } })"),
            "");
}

TEST_F(LimitsTest, CostlyQueriesAreRefusedBeforeExecution) {
  std::string searches;
  for (int i = 0; i < 200; ++i)
    searches += fmt::format(R"(s{}: search(text: "a") {{ totalCount }} )", i);
  const std::string cube = R"({ ecosystems(pagination: {first: 500}) { edges { node {
      schemas(first: 500) { edges { node { ecosystem { participants(first: 500) { edges {
      cursor } } } } } } } } } })";
  for (const std::string& query : {"{" + searches + "}", cube}) {
    const json::Value body = PostQuery(town_->resolver, query).body;
    ASSERT_EQ(ErrorCodeIn(body), "LIMIT_EXCEEDED");
    EXPECT_THAT(body["errors"].array()[0]["message"].string(), HasSubstr("cost"));
    EXPECT_EQ(body.Find("data"), nullptr);
  }
}

}  // namespace
}  // namespace vtr::test
