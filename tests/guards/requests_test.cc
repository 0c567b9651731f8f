// The limits on what clients ask of the gateway.

#include <list>

#include "tests/graphql_api/client.h"
#include "tests/guards/capped_test.h"
#include "tests/harness/grpc_client.h"
#include "tests/http/raw_client.h"

namespace vtr::test {
namespace {

using http::RawClient;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class RequestLimitsTest : public CappedTest {
 protected:
  uint16_t port() const { return ParseInt(resolver_.port().number()).value(); }

  static std::string PostHead(std::string_view path, size_t size) {
    return fmt::format(
        "POST {} HTTP/1.0\r\nContent-Type: application/json\r\nContent-Length: {}\r\n\r\n", path,
        size);
  }

  // The whole reply, for a body that is padded with spaces to `size`.
  std::string PostPadded(std::string_view path, std::string body, size_t size) const {
    body.resize(size, ' ');
    return RawClient(port()).Send(PostHead(path, size) + body).Receive();
  }

  // The message with which a query is refused before any of it runs.
  std::string RefusalOf(std::string_view query) {
    const json::Value body = PostQuery(resolver_, query).body;
    EXPECT_EQ(ErrorCodeIn(body), "LIMIT_EXCEEDED");
    EXPECT_EQ(body.Find("data"), nullptr);
    return json::Write(body["errors"]);
  }

  static std::string QueryOfDepth(size_t depth) {
    constexpr const char* kCycle[] = {"edges", "node",      "schemas(first: 1)", "edges",
                                      "node",  "ecosystem", "schemas(first: 1)"};
    std::string query = "{ ecosystems(first: 1) {";
    for (size_t level = 0; level + 2 < depth; ++level) {
      query += fmt::format(" {} {{", kCycle[level < 3 ? level : 3 + (level - 3) % 4]);
    }
    return query + " __typename " + std::string(depth, '}');
  }
};

TEST_F(RequestLimitsTest, ABodyMayHave1MiB) {
  Start();
  const std::pair<const char*, json::Object> requests[] = {
      {"/graphql", {{"query", "{ __typename }"}}},
      {"/v1/trust/refresh", {{"did", network_.registrar().did()}}}};
  for (const auto& [path, body] : requests) {
    EXPECT_THAT(PostPadded(path, json::Write(body), kMebibyte), StartsWith("HTTP/1.1 200"));
    EXPECT_THAT(PostPadded(path, json::Write(body), kMebibyte + 1),
                AllOf(StartsWith("HTTP/1.1 413"), HasSubstr("limit of 1048576 bytes")));
    EXPECT_THAT(RawClient(port()).Send(PostHead(path, size_t{1} << 40)).Receive(),
                StartsWith("HTTP/1.1 413"));
    EXPECT_THAT(PostPadded(path, std::string(kMebibyte / 2, '[') + std::string(kMebibyte / 2, ']'),
                           kMebibyte),
                AllOf(StartsWith("HTTP/1.1 400"), HasSubstr("64 deep")));
    EXPECT_THAT(PostPadded(path, R"({"a": 1, "a": 1})", 100),
                AllOf(StartsWith("HTTP/1.1 400"), HasSubstr("duplicate key")));
  }
}

TEST_F(RequestLimitsTest, APageHas50ByDefaultAnd500AtMost) {
  for (int i = 0; i < 501; ++i) network_.Permit(network_.ecs().persona, network_.registrar());
  Start();
  const auto query = [](std::string_view arguments) {
    return fmt::format("{{ participants{} {{ edges {{ cursor }} }} }}", arguments);
  };
  const auto size_of = [&](std::string_view arguments) {
    return DataOf(resolver_, query(arguments))["participants"]["edges"].array().size();
  };
  EXPECT_EQ(size_of(""), 50);
  for (const std::string end : {"first", "last"}) {
    EXPECT_EQ(size_of("(" + end + ": 500)"), 500);
    EXPECT_THAT(json::Write(PostQuery(resolver_, query("(" + end + ": 501)")).body),
                HasSubstr(end + " must be from 0 to 500"));
  }

  GrpcClient grpc(resolver_.grpc_port());
  const auto list = [&](int size) {
    return grpc.Try("ListParticipants", {{"page", json::Object{{"size", size}}}});
  };
  EXPECT_EQ(list(0).messages.at(0)["participants"].array().size(), 50);
  EXPECT_EQ(list(500).messages.at(0)["participants"].array().size(), 500);
  EXPECT_THAT(list(501).details, HasSubstr("from 0 to 500"));
}

TEST_F(RequestLimitsTest, AQueryMayBe20FieldsDeep) {
  Start();
  EXPECT_THAT(json::Write(DataOf(resolver_, QueryOfDepth(20))), HasSubstr("__typename"));
  EXPECT_THAT(RefusalOf(QueryOfDepth(21)), HasSubstr("depth limit of 20"));
  EXPECT_THAT(RefusalOf(QueryOfDepth(50'000)), HasSubstr("limit of"));
}

TEST_F(RequestLimitsTest, ACostlyQueryIsRefusedBeforeItRuns) {
  Start();
  const auto lists = [](int count) {
    std::string query = "{";
    for (int i = 0; i < count; ++i) query += fmt::format(" a{}: services {{ totalCount }}", i);
    return query + " }";
  };
  EXPECT_EQ(DataOf(resolver_, lists(49)).object().size(), 49);
  EXPECT_THAT(RefusalOf(lists(50)), HasSubstr("cost limit of 2000000"));

  // Each fragment doubles the last.
  std::string laughs = "{ ...F60 } fragment F0 on Query { __typename }";
  for (int i = 1; i <= 60; ++i)
    laughs += fmt::format(" fragment F{0} on Query {{ ...F{1} ...F{1} }}", i, i - 1);
  EXPECT_EQ(DataOf(resolver_, laughs)["__typename"], "Query");

  std::string fan =
      "{ ecosystems(first: 1) { edges { node { ...F4 } } } } fragment F0 on Ecosystem { did }";
  for (int i = 1; i <= 4; ++i) {
    fan += fmt::format(" fragment F{} on Ecosystem {{", i);
    for (int alias = 0; alias < 100; ++alias) {
      fan += fmt::format(" a{}: schemas {{ edges {{ node {{ ecosystem {{ ...F{} }} }} }} }}", alias,
                         i - 1);
    }
    fan += " }";
  }
  EXPECT_THAT(RefusalOf(fan), HasSubstr("limit of"));
}

TEST_F(RequestLimitsTest, UnfinishedBodiesCannotFillTheMemory) {
  Start({{"REQUEST_TIMEOUT", "10m"}});
  const std::string nearly_all = PostHead("/graphql", kMebibyte) + std::string(kMebibyte - 1, ' ');
  std::list<RawClient> clients;
  while (clients.size() * kMebibyte <= kMostMemory)
    clients.emplace_back(port()).TrySend(nearly_all);

  const auto is_refused = [](const RawClient& client) { return client.HasNews(); };
  resolver_.Await("all but 64 to be refused", [&] {
    return std::ranges::count_if(clients, is_refused) + 64 >= std::ssize(clients);
  });
  EXPECT_THAT(
      std::ranges::find_if(clients, is_refused)->Receive(),
      AllOf(StartsWith("HTTP/1.1 503"), HasSubstr("Retry-After"), HasSubstr("large requests")));
  EXPECT_EQ(VerdictOf(network_.registrar()), "TRUSTED");
}

TEST_F(RequestLimitsTest, TheTimeoutsAreSettings) {
  Start({{"REQUEST_TIMEOUT", "2s"}, {"IDLE_TIMEOUT", "1s"}});
  RawClient idle(port());
  idle.Send("GET /v1/health HTTP/1.1\r\n\r\n");
  EXPECT_THAT(RawClient(port()).Send(PostHead("/graphql", 100)).Receive(),
              AllOf(StartsWith("HTTP/1.1 408"), HasSubstr("more than 2s")));
  EXPECT_TRUE(idle.AwaitHangUp());
}

TEST_F(RequestLimitsTest, PastMaxConnectionsComesA503AndIdlersGiveWay) {
  Start({{"MAX_CONNECTIONS", "8"}, {"REQUEST_TIMEOUT", "10m"}, {"IDLE_TIMEOUT", "10m"}});
  std::list<RawClient> idlers;
  const auto join = [&] {
    return idlers.emplace_back(port()).Send("GET /v1/health HTTP/1.1\r\n\r\n").Receive("}");
  };
  std::string reply;
  resolver_.Await("a full house", [&] { return (reply = join()).starts_with("HTTP/1.1 503"); });
  EXPECT_THAT(reply, AllOf(HasSubstr("Retry-After: 1"), HasSubstr("limit of 8 connections")));
  resolver_.Await("an idler to give way", [&] { return join().starts_with("HTTP/1.1 200"); });
}

}  // namespace
}  // namespace vtr::test
