// Clients that are slow, idle or too many, and a server that stops.

#include <future>
#include <list>

#include "lib/http/client.h"
#include "tests/http/server_fixture.h"
#include "tests/support/scratch.h"

namespace vtr::http {
namespace {

using supervisor::Eventually;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

constexpr absl::Duration kSoon = absl::Milliseconds(300);
constexpr absl::Duration kNever = absl::Hours(1);
constexpr std::string_view kLastRequest = "GET / HTTP/1.0\r\n\r\n";

auto IsOverload(std::string_view words) {
  return AllOf(IsRefusal(503, words), HasSubstr("\r\nRetry-After: 1\r\n"));
}

std::string PostOf(std::string_view path, size_t bytes) {
  return fmt::format("POST {} HTTP/1.0\r\nContent-Length: {}\r\n\r\n{}", path, bytes,
                     std::string(bytes, 'x'));
}

// The start of a masked text frame of 60,000 bytes, whose mask is zero.
constexpr std::string_view kLongFrame("\x81\xfe\xea\x60\0\0\0\0", 8);

using SlowClientTest = ServerTest;
using OverloadTest = ServerTest;
using DrainTest = ServerTest;

TEST_F(SlowClientTest, SilenceAndTricklingHeadersMeetTheHeaderTimeout) {
  Restart({.limits = {.request_timeout = kNever, .idle_timeout = kNever, .header_timeout = kSoon}});
  EXPECT_TRUE(RawClient(server_->port()).AwaitHangUp());

  RawClient client(server_->port());
  client.Send("GET / HTTP/1.1\r\nA: ");
  EXPECT_TRUE(Eventually([&] { return client.HasNews() || !client.TrySend("a"); }));
  EXPECT_THAT(client.Receive(), IsRefusal(408, "headers took more than 300ms"));
}

TEST_F(SlowClientTest, ATricklingBodyMeetsTheRequestTimeout) {
  Restart({.limits = {.request_timeout = kSoon, .idle_timeout = kNever}});
  RawClient client(server_->port());
  client.Send("POST / HTTP/1.1\r\nContent-Length: 100000\r\n\r\n");
  EXPECT_TRUE(Eventually([&] { return client.HasNews() || !client.TrySend("a"); }));
  EXPECT_THAT(client.Receive(), IsRefusal(408, "request took more than 300ms"));
}

TEST_F(SlowClientTest, AnIdleConnectionIsClosedHoweverManyBlankLinesItSends) {
  Restart({.limits = {.request_timeout = kNever, .idle_timeout = kSoon}});
  RawClient client(server_->port());
  EXPECT_THAT(client.Send("GET / HTTP/1.1\r\n\r\n").Receive(">"), EndsWith("GET / >"));
  EXPECT_TRUE(Eventually([&] { return !client.TrySend("\r\n"); }));
}

TEST_F(SlowClientTest, AClientThatNeverReadsItsReplyIsCutOff) {
  Restart({.limits = {.request_timeout = kSoon, .idle_timeout = kNever}});
  EXPECT_TRUE(RawClient(server_->port()).Send("GET /large HTTP/1.1\r\n\r\n").AwaitHangUp());
}

TEST_F(SlowClientTest, AStalledTlsHandshakeIsCutOff) {
  Restart({.tls = TestAuthority::Get().certificates.server,
           .limits = {.request_timeout = kNever, .idle_timeout = kNever, .header_timeout = kSoon}});
  EXPECT_TRUE(RawClient(server_->port()).Send("\x16\x03\x01\x02").AwaitHangUp());
}

TEST_F(SlowClientTest, AWebSocketThatAnswersNoPingIsCutOff) {
  Restart({.limits = {.idle_timeout = kSoon}});
  RawClient client(server_->port());
  EXPECT_THAT(client.Send(kUpgrade).Receive(), HasSubstr("\r\n\r\n\x89"));
  EXPECT_TRUE(closes_.Take());
}

TEST_F(SlowClientTest, AWebSocketMessageMustArriveWithinTheRequestTimeout) {
  Restart({.limits = {.request_timeout = kSoon, .idle_timeout = kNever}});
  RawClient client(server_->port());
  client.Send(kUpgrade).Receive("\r\n\r\n");
  client.Send(kLongFrame);
  EXPECT_TRUE(Eventually([&] { return !client.TrySend("a"); }));
}

TEST_F(OverloadTest, AClientPastTheCapIsToldToRetryWhileAllAreBusy) {
  Restart({.threads = 2, .limits = {.connections = 1, .evict_after = absl::ZeroDuration()}});
  RawClient busy(server_->port());
  busy.Send("GET /hold HTTP/1.0\r\n\r\n");
  const Responder respond = held_.Take();
  EXPECT_THAT(Exchange(kLastRequest), IsOverload("limit of 1 connections"));

  respond({.body = "at last"});
  EXPECT_THAT(busy.Receive(), EndsWith("at last"));
  EXPECT_THAT(Exchange(kLastRequest), EndsWith("GET / >"));
}

TEST_F(OverloadTest, TheRefusalAlsoComesOverTls) {
  Restart({.tls = TestAuthority::Get().certificates.server,
           .limits = {.connections = 1, .evict_after = kNever}});
  const RawClient seated(server_->port());
  const auto client = test::Must(
      Client::Create({.guard_addresses = false, .extra_ca_file = TestAuthority::Get().file}));
  EXPECT_EQ(test::Must(client->Get({fmt::format("https://127.0.0.1:{}/", server_->port())})).status,
            503);
}

TEST_F(OverloadTest, TheConnectionThatHasIdledLongestMakesRoom) {
  Restart(
      {.limits = {.connections = 2, .idle_timeout = kNever, .evict_after = absl::ZeroDuration()}});
  RawClient older(server_->port());
  RawClient newer(server_->port());
  for (RawClient* client : {&newer, &older}) client->Send("GET / HTTP/1.1\r\n\r\n").Receive(">");
  EXPECT_THAT(Exchange(kLastRequest), EndsWith("GET / >"));
  EXPECT_TRUE(newer.AwaitHangUp());
  EXPECT_THAT(older.Send(kLastRequest).Receive(), EndsWith("GET / >"));
}

TEST_F(OverloadTest, UnfinishedRequestsCannotLockOthersOut) {
  Restart({.threads = 2,
           .limits = {.connections = 4,
                      .request_timeout = kNever,
                      .header_timeout = kNever,
                      .evict_after = kSoon}});
  std::list<RawClient> slow;
  for (int i = 0; i < 4; ++i) slow.emplace_back(server_->port()).Send("GET / HT");
  EXPECT_TRUE(Eventually([&] { return Exchange(kLastRequest).ends_with("GET / >"); }));
}

TEST_F(OverloadTest, WebSocketsLeaveAQuarterOfTheSeatsToOthers) {
  Restart({.limits = {.connections = 4}});
  std::list<RawClient> peers;
  for (int i = 0; i < 3; ++i) {
    EXPECT_THAT(peers.emplace_back(server_->port()).Send(kUpgrade).Receive("\r\n\r\n"),
                StartsWith("HTTP/1.1 101"));
  }
  EXPECT_THAT(Exchange(kUpgrade), IsOverload("WebSockets"));
  EXPECT_THAT(Exchange(kLastRequest), EndsWith("GET / >"));

  peers.pop_back();
  closes_.Take();
  EXPECT_THAT(RawClient(server_->port()).Send(kUpgrade).Receive("\r\n"),
              StartsWith("HTTP/1.1 101"));
}

TEST_F(OverloadTest, LargeRequestsShareABudgetThatSmallOnesDoNotNeed) {
  Restart({.limits = {.idle_timeout = kNever, .buffered_request_bytes = 100'000}});
  RawClient hog(server_->port());
  hog.Send(PostOf("/hold", 100'000));
  const Responder respond = held_.Take();
  EXPECT_THAT(Exchange(PostOf("/", 50'000)), IsOverload("100000 bytes of large requests"));
  EXPECT_THAT(Exchange(PostOf("/", 5'000)), EndsWith("x>"));

  std::string short_fields = "GET / HTTP/1.0\r\n";
  for (int i = 0; i < 1000; ++i) short_fields += "A:\r\n";
  EXPECT_THAT(Exchange(short_fields + "\r\n"), IsOverload("large requests"));

  RawClient peer(server_->port());
  peer.Send(kUpgrade).Receive("\r\n\r\n");
  peer.TrySend(std::string(kLongFrame) + std::string(50'000, 'x'));
  EXPECT_TRUE(closes_.Take());

  respond({});
  hog.Receive();
  EXPECT_THAT(Exchange(PostOf("/", 50'000)), EndsWith("x>"));
}

TEST_F(OverloadTest, UnreadRepliesShareABudget) {
  Restart({.limits = {.request_timeout = kNever, .buffered_reply_bytes = 40 << 20}});
  const auto status_of_large = [&] {
    return RawClient(server_->port()).Send("GET /large HTTP/1.0\r\n\r\n").Receive("\r\n");
  };
  auto hog = std::make_unique<RawClient>(server_->port());
  hog->Send("GET /large HTTP/1.1\r\n\r\n").Receive("\r\n");
  EXPECT_THAT(status_of_large(), HasSubstr("503"));
  EXPECT_THAT(Exchange(kLastRequest), EndsWith("GET / >"));
  hog.reset();
  EXPECT_TRUE(Eventually([&] { return status_of_large().starts_with("HTTP/1.1 200"); }));
}

TEST_F(DrainTest, AnswersWhatHasBegunAndClosesTheRest) {
  Restart({.threads = 2, .limits = {.idle_timeout = kNever}});
  std::future<void> drained;
  {
    RawClient idle(server_->port());
    idle.Send("GET / HTTP/1.1\r\n\r\n").Receive(">");
    RawClient peer(server_->port());
    peer.Send(kUpgrade).Receive("\r\n\r\n");
    sockets_.Take();
    RawClient busy(server_->port());
    busy.Send("GET /hold HTTP/1.1\r\n\r\n");
    const Responder respond = held_.Take();

    drained = std::async(std::launch::async, [&] { server_->Drain(absl::InfiniteFuture()); });
    EXPECT_TRUE(idle.AwaitHangUp());
    EXPECT_THAT(peer.Receive("stopping"), HasSubstr("\x03\xe9the server is stopping"));
    EXPECT_EQ(drained.wait_for(std::chrono::seconds(0)), std::future_status::timeout);
    respond({.body = "at last"});
    EXPECT_THAT(busy.Receive(), AllOf(HasSubstr("Connection: close"), EndsWith("at last")));
  }
  drained.get();
}

TEST_F(DrainTest, GivesUpAtTheDeadline) {
  RawClient busy(server_->port());
  busy.Send("GET /hold HTTP/1.1\r\n\r\n");
  const Responder never = held_.Take();
  server_->Drain(absl::Now() + kSoon);
  server_.reset();
  EXPECT_EQ(busy.Receive(), "");
}

}  // namespace
}  // namespace vtr::http
