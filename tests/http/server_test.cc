#include "lib/http/server.h"

#include "tests/http/server_fixture.h"

namespace vtr::http {
namespace {

using test::Fails;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

TEST_F(ServerTest, AnswersPipelinedRequestsInOrder) {
  RawClient client(server_->port());
  client.Send(
      "POST /a%20 HTTP/1.1\r\nContent-Length: 2\r\n\r\nhi\r\n"
      "POST /b HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\nx\r\n2\r\nyz\r\n0\r\n\r\n"
      "GET http://a.example/c HTTP/1.1\r\nConnection: close\r\n\r\n");
  EXPECT_THAT(client.Receive(">"), EndsWith("<127.0.0.1 POST /a%20 hi>"));
  EXPECT_THAT(client.Receive(">"), EndsWith("POST /b xyz>"));
  EXPECT_THAT(client.Receive(), EndsWith("GET /c >"));
}

TEST_F(ServerTest, HeadHasTheLengthButNoBody) {
  EXPECT_THAT(Exchange("HEAD / HTTP/1.0\r\n\r\n"), EndsWith("Content-Length: 18\r\n\r\n"));
}

TEST_F(ServerTest, ConsentsToABodyThatFits) {
  RawClient client(server_->port());
  client.Send("POST / HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n");
  EXPECT_EQ(client.Receive("\r\n\r\n"), "HTTP/1.1 100 Continue\r\n\r\n");
  EXPECT_THAT(client.Send("hi").Receive(">"), EndsWith("POST / hi>"));
}

TEST_F(ServerTest, HeadersCannotAddLines) {
  EXPECT_THAT(Exchange("GET /?A=1%0D%0AB:+2&C%0D%0AD=3 HTTP/1.0\r\n\r\n"),
              AllOf(HasSubstr("\r\nA: 1  B: 2\r\n"), Not(HasSubstr("D: 3"))));
}

TEST_F(ServerTest, RefusesWhatIsTooLarge) {
  const std::string large((1 << 20) + 1, 'x');
  const std::string chunked = "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n";
  EXPECT_THAT(Exchange("POST / HTTP/1.1\r\nContent-Length: 1048577\r\n\r\n" + large),
              IsRefusal(413, "1048576"));
  EXPECT_THAT(Exchange(chunked + "100001\r\n" + large), IsRefusal(413));
  EXPECT_THAT(Exchange(chunked + "1;" + large), IsRefusal(431));
  EXPECT_THAT(Exchange("GET /" + large), IsRefusal(431, "65536"));
  std::string many_headers = "GET / HTTP/1.1\r\n";
  while (many_headers.size() < large.size()) many_headers += "A: b\r\n";
  EXPECT_THAT(Exchange(many_headers + "\r\n"), IsRefusal(431));
}

TEST_F(ServerTest, RefusesMalformedRequests) {
  for (const char* request :
       {"\x16\x03\x01 nonsense\r\n\r\n", "GET nowhere HTTP/1.1\r\n\r\n",
        "GET / HTTP/1.1\r\nNo colon\r\n\r\n", "POST / HTTP/1.1\r\nContent-Length: -1\r\n\r\n",
        "POST / HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nxx",
        "POST / HTTP/1.1\r\nContent-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n",
        "POST / HTTP/1.1\r\nTransfer-Encoding: gzip\r\n\r\n"}) {
    EXPECT_THAT(Exchange(request), IsRefusal(400)) << request;
  }
}

TEST_F(ServerTest, HandlerThatThrowsOrForgetsGives500) {
  EXPECT_THAT(Exchange("GET /throw HTTP/1.0\r\n\r\n"), IsRefusal(500));
  EXPECT_THAT(Exchange("GET /forget HTTP/1.0\r\n\r\n"), IsRefusal(500));
}

TEST_F(ServerTest, ResponderWorksOnceFromAnyThreadAndOutlivesTheServer) {
  RawClient client(server_->port());
  client.Send("GET /hold HTTP/1.1\r\n\r\nGET /hold HTTP/1.1\r\n\r\n");
  const Responder first = held_.Take();
  first({.body = "first>"});
  const Responder second = held_.Take();
  first({.body = "again>"});
  EXPECT_THAT(client.Receive(">"), EndsWith("first>"));
  server_.reset();
  second({.body = "too late"});
  EXPECT_EQ(client.Receive(), "");
}

TEST_F(ServerTest, StartNamesWhatIsWrong) {
  EXPECT_TRUE(Fails(Server::Start({.port = server_->port()}, {}), Code::kUnavailable, "in use"));
  EXPECT_TRUE(Fails(Server::Start({.tls = TlsIdentity{"x", "y"}}, {}), Code::kInvalid, "TLS"));
  TlsIdentity mixed = TestAuthority::Get().certificates.server;
  mixed.private_key = test::Must(MakeLocalCertificates({"a"})).server.private_key;
  EXPECT_TRUE(Fails(Server::Start({.tls = mixed}, {}), Code::kInvalid, "not the key of"));
}

TEST_F(ServerTest, WebSocketNamesItsSubprotocolAndClosesWithACode) {
  EXPECT_THAT(Exchange("GET /socket HTTP/1.0\r\n\r\n"), IsRefusal(426));
  RawClient client(server_->port());
  EXPECT_THAT(client.Send(kUpgrade).Receive("\r\n\r\n"),
              AllOf(StartsWith("HTTP/1.1 101"), HasSubstr("Sec-WebSocket-Protocol: echo\r\n")));
  const auto socket = sockets_.Take();
  socket->Send("hi");
  socket->Close(4400, "bye");
  EXPECT_FALSE(socket->Send("more"));
  EXPECT_EQ(client.Receive("bye"),
            "\x81\x02hi\x88\x05\x11\x30"
            "bye");
}

TEST_F(ServerTest, WebSocketPeerThatDoesNotReadIsDropped) {
  RawClient client(server_->port());
  client.Send(kUpgrade);
  const auto socket = sockets_.Take();
  int sent = 0;
  while (sent < 1000 && socket->Send(std::string(1 << 20, 'x'))) ++sent;
  EXPECT_LT(sent, 1000);
  EXPECT_TRUE(closes_.Take());
}

TEST_F(ServerTest, WebSocketRunsPostedTasksAndTellsWhenItHasDrained) {
  auto client = std::make_unique<RawClient>(server_->port());
  const auto socket = OpenPaced(*client);
  socket->Post([&] {
    socket->Send("one");
    socket->Send("two");
    heard_.Put(socket->queued_bytes() > 0 ? "queued" : "not queued");
  });
  EXPECT_EQ(heard_.Take(), "queued");
  EXPECT_EQ(heard_.Take(), "drained");
  EXPECT_EQ(socket->queued_bytes(), 0);
  EXPECT_THAT(client->Receive("two"), HasSubstr("one"));

  client.reset();
  closes_.Take();
  socket->Post([&] { heard_.Put("too late"); });
  server_.reset();
  EXPECT_EQ(heard_.size(), 0);
}

TEST_F(ServerTest, WebSocketReportsAStallAndCanCloseAheadOfItsQueue) {
  RawClient client(server_->port());
  const auto socket = OpenPaced(client);
  for (int i = 0; i < 2000; ++i) socket->Send(std::string(10'000, 'x'));
  socket->Send("last");
  stalls_.Take();
  socket->CloseNow(1013, "too slow");
  const std::string received = client.Receive("too slow");
  EXPECT_TRUE(received.ends_with("x\x88\x0a\x03\xf5too slow"));
  EXPECT_EQ(received.find("last"), std::string::npos);
}

TEST_F(ServerTest, WebSocketClientComesBackAfterACloseOrARestart) {
  const auto client = Connect("ws://127.0.0.1");
  EXPECT_EQ(heard_.Take(), "hello!");
  sockets_.Take()->Close(1000, "");
  EXPECT_EQ(heard_.Take(), "hello!");
  const auto old = sockets_.Take();
  Restart({.port = server_->port()});
  EXPECT_EQ(closes_.size(), 2);
  EXPECT_FALSE(old->Send("gone"));
  EXPECT_EQ(heard_.Take(), "hello!");
}

TEST_F(ServerTest, WebSocketClientVerifiesTheServer) {
  const TestAuthority& authority = TestAuthority::Get();
  Restart({.tls = authority.certificates.server});
  const auto untrusting = Connect("wss://127.0.0.1");
  const auto misnamed = Connect("wss://other.localhost", authority.file);
  for (const char* origin : {"wss://a.vt.localhost", "wss://127.0.0.1"}) {
    const auto client = Connect(origin, authority.file);
    EXPECT_EQ(heard_.Take(), "hello!");
    sockets_.Take()->Send(std::string(50'000, 'x'));
    EXPECT_EQ(heard_.Take().size(), 50'000);
  }
  EXPECT_EQ(sockets_.size(), 0);
}

}  // namespace
}  // namespace vtr::http
