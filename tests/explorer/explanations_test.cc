// What the pages stand on: explanations and history in each API, and the files themselves.

#include "tests/graphql_api/client.h"
#include "tests/harness/grpc_client.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using Lines = std::vector<std::string>;

std::string LineOf(size_t depth, const json::Value& check, std::string_view status, bool is_cause) {
  return fmt::format("{} {} {} {} {} {} {}", depth, check["rule"].string(), status, is_cause,
                     check["detail"].string(), check["cure"].string(),
                     check["evidence"]["url"].string());
}

// REST's tree, or gRPC's.
void AddLines(const json::Value& check, size_t depth, Lines& lines) {
  lines.push_back(LineOf(depth, check, Split(check["status"].string(), '_').back(),
                         check["rootCause"].is_true() || check["root_cause"].is_true()));
  for (const json::Value& child : check["children"].array()) AddLines(child, depth + 1, lines);
}

using ExplanationTest = SystemTest;

TEST_F(ExplanationTest, EveryApiGivesTheSameTreeAndThePastKeepsItsOwn) {
  Actor& parent = network_.AddService("parent");
  const Actor& child = network_.AddService("child", {.service_issuer = &parent});
  resolver_.Start();
  const ledger::Height before = network_.ledger().height();
  parent.WithdrawOrganization();
  network_.Touch(parent);
  resolver_.Advance();

  Lines rest;
  AddLines(resolver_.Resolve(child.did(), {{"detail", "explain"}})["explanation"], 0, rest);
  EXPECT_THAT(rest, testing::Contains(testing::HasSubstr("operator INVALID true " + parent.did())));
  Lines grpc;
  AddLines(GrpcClient(resolver_.grpc_port())
               .Ask("Resolve", {{"did", child.did()}, {"detail", "DETAIL_EXPLAIN"}})["explanation"],
           0, grpc);
  EXPECT_EQ(grpc, rest);

  constexpr std::string_view kQuery = R"(query($did: String!, $at: Int) {
    trust(did: $did, asOfBlockHeight: $at) {
      explanation { parentId rule status rootCause detail cure evidence { url } }
      history { trustStatus } } })";
  const json::Value now = DataOf(resolver_, kQuery, {{"did", child.did()}})["trust"];
  Lines graphql;
  std::vector<size_t> depths;
  for (const json::Value& check : now["explanation"].array()) {
    const auto parent_id = check["parentId"].integer();
    depths.push_back(parent_id ? depths.at(*parent_id) + 1 : 0);
    graphql.push_back(
        LineOf(depths.back(), check, check["status"].string(), check["rootCause"].is_true()));
  }
  EXPECT_EQ(graphql, rest);
  EXPECT_THAT(Pluck(now["history"], "trustStatus"), ElementsAre("UNTRUSTED", "TRUSTED"));

  const json::Value then =
      DataOf(resolver_, kQuery, {{"did", child.did()}, {"at", before}})["trust"];
  EXPECT_THAT(Pluck(then["explanation"], "status"), testing::Each("VALID"));
  EXPECT_THAT(Pluck(then["history"], "trustStatus"), ElementsAre("TRUSTED"));
}

TEST_F(ExplanationTest, PagesAreServedBeforeTheFirstSyncAndOnlyOnce) {
  resolver_.Launch(Service::kGateway);
  resolver_.Await("the explorer", [&] { return resolver_.Get("/").status == 200; });
  EXPECT_THAT(resolver_.Get("/").header("Content-Security-Policy"),
              testing::StartsWith("default-src 'none'"));
  EXPECT_EQ(resolver_.Get("/assets/explorer.html").status, 404);
  EXPECT_EQ(resolver_.Post("/", {}).status, 405);

  const Reply script = resolver_.Get("/assets/explorer.js");
  const auto client = Must(http::Client::Create({.https_only = false, .guard_addresses = false}));
  const auto again = [&](http::Fields headers) {
    return Must(client->Get(
        {.url = resolver_.port().url() + "/assets/explorer.js", .headers = std::move(headers)}));
  };
  EXPECT_EQ(again({{"If-None-Match", std::string(script.header("ETag"))}}).status, 304);
  const http::ClientResponse plain = again({{"Accept-Encoding", "gzip;q=0"}});
  EXPECT_EQ(script.header("Content-Encoding"), "gzip");
  EXPECT_EQ(plain.header("Content-Encoding"), std::nullopt);
  EXPECT_TRUE(plain.body == script.body.string());
}

}  // namespace
}  // namespace vtr::test
