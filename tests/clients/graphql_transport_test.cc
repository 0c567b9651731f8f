#include <csignal>

#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "tests/harness/system_test.h"

namespace vtr::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string ScriptPath(std::string_view name) {
  return fmt::format("{}/tests/clients/{}", VTR_SOURCE_DIR, name);
}

std::string SocketUrlOf(const Api& gateway) {
  return fmt::format("ws://127.0.0.1:{}/graphql", gateway.port().number());
}

// The exit code of a script that makes assertions of its own.
int RunCases(std::string_view script, std::vector<std::string> arguments,
             const Transcript& output) {
  arguments.insert(arguments.begin(), {"node", ScriptPath(script)});
  return Program(std::move(arguments), {}, output).Wait();
}

// subscriber.mjs, with its watch set.
class Subscriber {
 public:
  explicit Subscriber(const Api& gateway, const json::Object& options = {})
      : node_({"node", ScriptPath("subscriber.mjs"), SocketUrlOf(gateway), json::Write(options)},
              {}, output_) {
    Await("watching", 1);
  }

  // All the changes so far, once there are at least `count`.
  json::Array Changes(size_t count) { return Await("change", count); }
  // The code and reason with which each connection ended.
  json::Array Closes() const { return Reports("closed"); }
  void StopStalling() { node_.Signal(SIGUSR2); }

 private:
  json::Array Reports(std::string_view kind) const {
    const std::string text = output_.text();
    json::Array reports;
    for (const std::string_view line : Split(text, '\n')) {
      const Result<json::Value> report = json::Parse(line);
      if (report.ok() && report->Find(kind) != nullptr) reports.push_back((*report)[kind]);
    }
    return reports;
  }

  json::Array Await(std::string_view kind, size_t count) {
    const bool arrived = Eventually([&] {
      node_.CheckRunning();
      return Reports(kind).size() >= count;
    });
    if (!arrived) throw std::runtime_error(fmt::format("gave up waiting for {} {}", count, kind));
    return Reports(kind);
  }

  Transcript output_;
  Program node_;
};

class GraphqlTransportTest : public SystemTest {
 protected:
  std::string ChangeCursor() {
    const Reply reply = resolver_.Get("/graphql", {{"query", "{ status { changeCursor } }"}});
    return reply.body["data"]["status"]["changeCursor"].string();
  }

  // Stages DIDs that need no fetch to get a verdict. They are in the order of the stream.
  std::vector<std::string> ListDids(std::string_view prefix, int count) {
    std::vector<std::string> dids;
    for (int i = 0; i < count; ++i) {
      dids.push_back(fmt::format("did:example:{}{:04}", prefix, i));
      network_.ledger().Put(ledger::DirectoryEntry{.did = dids.back(), .expires = network_.Day(9)});
    }
    return dids;
  }

  // As Resolver::Advance, for when there is no gateway to ask.
  void AdvanceUnseen() {
    const ledger::Height height = network_.Commit();
    resolver_.Await("the block to be committed", [&] {
      return Must(store::ReadHead(resolver_.database().connection())).height() >= height;
    });
  }
};

TEST_F(GraphqlTransportTest, FollowsBothProtocols) {
  resolver_.Start();
  const std::string cursor = ChangeCursor();
  const Actor& shop = network_.AddService("shop");
  const std::string height = std::to_string(resolver_.Advance());

  const Transcript output;
  const std::string url = resolver_.port().url() + "/graphql";
  EXPECT_EQ(RunCases("http_cases.mjs", {url, shop.did(), height}, output), 0);
  EXPECT_EQ(RunCases("websocket_cases.mjs", {SocketUrlOf(resolver_), shop.did(), cursor}, output),
            0);
}

TEST_F(GraphqlTransportTest, QueryWaitsForItsMinimumHeight) {
  resolver_.Start();
  const Actor& shop = network_.AddService("shop");
  const ledger::Height next = network_.ledger().height() + 1;
  const std::string query = fmt::format(R"({{ trust(did: "{}") {{ trustStatus }} }})", shop.did());
  auto by_extension = resolver_.StartPost(
      "/graphql",
      json::Object{{"query", query}, {"extensions", json::Object{{"minBlockHeight", next}}}});
  auto by_url = resolver_.StartPost(fmt::format("/graphql?minBlockHeight={}", next),
                                    json::Object{{"query", query}});
  ASSERT_EQ(VerdictOf(shop), "404");
  network_.Commit();

  for (const Reply& reply : {by_extension.get(), by_url.get()}) {
    EXPECT_EQ(reply.body["data"]["trust"]["trustStatus"].string(), "TRUSTED");
    EXPECT_EQ(reply.header("X-Evaluated-At-Block"), std::to_string(next));
  }
}

TEST_F(GraphqlTransportTest, SubscriberResumesAcrossARestartWithNoGapOrReordering) {
  resolver_.Start();
  Actor& shop = network_.AddService("shop");
  Subscriber of_all(resolver_);
  Subscriber of_shop(resolver_, {{"dids", json::Array{shop.did()}}});
  const ledger::Height first = resolver_.Advance();
  of_all.Changes(1);
  of_shop.Changes(1);

  resolver_.Stop(Service::kGateway);
  const std::string later_by_name = ListDids("z", 1)[0];
  AdvanceUnseen();
  shop.WithdrawOrganization();
  network_.Touch(shop);
  AdvanceUnseen();
  resolver_.Launch(Service::kGateway);
  of_all.Changes(3);
  network_.ledger().Remove(later_by_name);
  resolver_.Advance();

  const json::Array changes = of_all.Changes(4);
  EXPECT_THAT(Pluck(changes, "did"),
              ElementsAre(shop.did(), later_by_name, shop.did(), later_by_name));
  EXPECT_THAT(Pluck(changes, "previousTrustStatus"), ElementsAre("", "", "TRUSTED", "UNTRUSTED"));
  EXPECT_THAT(Pluck(changes, "trustStatus"), ElementsAre("TRUSTED", "UNTRUSTED", "UNTRUSTED", ""));
  EXPECT_EQ(changes[2]["reason"].string(), "NO_OPERATOR_CREDENTIAL");
  for (int i = 0; i < 4; ++i) EXPECT_EQ(changes[i]["blockHeight"].integer(), first + i);
  EXPECT_EQ(of_shop.Changes(2), (json::Array{changes[0], changes[2]}));
  EXPECT_THAT(of_all.Closes(), testing::Not(IsEmpty()));
}

TEST_F(GraphqlTransportTest, SlowSubscriberIsDroppedWhileOthersGoOnAndCanThenCatchUp) {
  resolver_.Start({{"LOG_LEVEL", "info"}});
  const std::string cursor = ChangeCursor();
  Subscriber healthy(resolver_);
  Subscriber slow(resolver_, {{"stall", true}});
  std::vector<std::string> dids = ListDids("a", 1200);
  resolver_.Advance();
  dids.push_back(ListDids("b", 1)[0]);
  resolver_.Advance();

  const json::Array changes = healthy.Changes(dids.size());
  EXPECT_EQ(Pluck(changes, "did"), dids);
  EXPECT_EQ(Subscriber(resolver_, {{"after", cursor}}).Changes(dids.size()), changes);

  resolver_.Await("the slow subscriber to be dropped",
                  [&] { return resolver_.log().find("reads too slowly") != std::string::npos; });
  slow.StopStalling();
  EXPECT_EQ(slow.Changes(dids.size()), changes);
  const json::Array closes = slow.Closes();
  ASSERT_EQ(closes.size(), 1);
  EXPECT_EQ(closes[0]["code"].integer(), 1013);
  EXPECT_THAT(closes[0]["reason"].string(), HasSubstr("last cursor"));
  EXPECT_THAT(healthy.Closes(), IsEmpty());
}

}  // namespace
}  // namespace vtr::test
