// The reattemptable resources, in each API.
#include "tests/gateway_faults/gateway.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// The bank's host fails for a while, and the shop has lost a presentation.
class ReattemptableTest : public GatewayTest {
 protected:
  void Spoil(const Environment& settings) {
    resolver_.Start(settings);
    web_.faults().Set(bank_.document_url(), {.status = 503});
    web_.Remove(lost_);
    network_.Touch(bank_);
    network_.Touch(shop_);
    resolver_.Advance();
  }

  Reply List(const Query& query = {}) {
    return resolver_.Get("/v1/trust/reattemptable-resources", query);
  }
  std::vector<std::string> Urls(const Query& query = {}) {
    const Reply reply = List(query);
    EXPECT_EQ(reply.status, 200);
    return Pluck(reply.body["resources"], "url");
  }

  const std::string down_ = bank_.document_url();
  const std::string lost_ = shop_.PresentationUrl("organization");
};

TEST_F(ReattemptableTest, RestDescribesFiltersAndPagesThem) {
  Spoil({{"RETRY_INTERVAL", "1h"}});
  const json::Value first = List({{"first", "1"}}).body;
  EXPECT_EQ(first["totalCount"], 2);
  const json::Value& down = first["resources"].array().at(0);
  EXPECT_EQ(down["url"], down_);
  EXPECT_EQ(down["kind"], "DID_DOCUMENT");
  EXPECT_EQ(down["did"], bank_.did());
  EXPECT_THAT(down["error"].string(), HasSubstr("503"));
  EXPECT_EQ(down["passing"], true);
  EXPECT_EQ(down["lastGoodCopyInUse"], true);
  EXPECT_EQ(down["givenUp"], false);
  EXPECT_EQ(ParseTime(down["nextRetryAt"].string()),
            ParseTime(down["firstFailureAt"].string()).value() + absl::Hours(1));

  const json::Value second = List({{"first", "1"}, {"after", first["next"].string()}}).body;
  EXPECT_THAT(Pluck(second["resources"], "url"), ElementsAre(lost_));
  EXPECT_EQ(second.Find("next"), nullptr);

  EXPECT_THAT(Urls({{"did", shop_.did()}}), ElementsAre(lost_));
  EXPECT_THAT(Urls({{"kind", "DID_DOCUMENT"}}), ElementsAre(down_));
  EXPECT_THAT(Urls({{"passing", "false"}}), ElementsAre(lost_));
  EXPECT_THAT(Urls({{"urlPrefix", bank_.Url("")}}), ElementsAre(down_));
  EXPECT_THAT(Urls({{"urlPrefix", "%"}}), IsEmpty());
  EXPECT_THAT(Urls({{"givenUp", "true"}}), IsEmpty());
  for (const char* name : {"did", "kind", "passing", "givenUp", "first", "after"}) {
    EXPECT_EQ(List({{name, "nonsense"}}).status, 400) << name;
  }

  web_.faults().ClearAll();
  resolver_.Refresh(bank_.did());
  EXPECT_THAT(Urls(), ElementsAre(lost_));
}

TEST_F(ReattemptableTest, GraphqlAndGrpcAgreeWithRest) {
  Spoil({});
  const json::Value rest = List({{"kind", "PRESENTATION"}}).body["resources"].array().at(0);
  const json::Value data = resolver_
                               .Post("/graphql", json::Object{{"query", R"({
      some: reattemptableResources(filter: {kind: PRESENTATION, passing: false}) { totalCount
        edges { node { url kind did error passing lastGoodCopyInUse firstFailureAt lastRetryAt
                       nextRetryAt givenUp } } }
      last: reattemptableResources(last: 1) { edges { node { url } } } })"}})
                               .body["data"];
  EXPECT_EQ(data["some"]["totalCount"], 1);
  EXPECT_EQ(data["some"]["edges"].array().at(0)["node"], rest);
  EXPECT_EQ(data["last"]["edges"].array().at(0)["node"]["url"], lost_);

  GrpcClient grpc(resolver_.grpc_port());
  const json::Value listed =
      grpc.Ask("ListReattemptableResources",
               {{"filter", json::Object{{"kind", "RESOURCE_KIND_PRESENTATION"}}}});
  const json::Object expected = {{"url", lost_},
                                 {"kind", "RESOURCE_KIND_PRESENTATION"},
                                 {"did", shop_.did()},
                                 {"error", rest["error"]},
                                 {"passing", false},
                                 {"last_good_copy_in_use", false},
                                 {"first_failure_at", rest["firstFailureAt"]},
                                 {"last_retry_at", rest["lastRetryAt"]},
                                 {"next_retry_at", rest["nextRetryAt"]},
                                 {"given_up", false}};
  EXPECT_THAT(listed["resources"].array(), ElementsAre(json::Value(expected)));
}

TEST_F(ReattemptableTest, ThosePastTheirRetryWindowAreListedOnlyWhenAskedFor) {
  Spoil({{"POLL_OBJECT_CACHING_RETRY_DAYS", "0"}});
  resolver_.Await("both to be given up", [&] { return Urls().empty(); });

  const json::Value resources = List({{"givenUp", "true"}}).body["resources"];
  ASSERT_THAT(Pluck(resources, "url"), testing::Contains(down_));
  EXPECT_EQ(resources.array()[0]["givenUp"], true);
  EXPECT_EQ(resources.array()[0].Find("nextRetryAt"), nullptr);
}

}  // namespace
}  // namespace vtr::test
