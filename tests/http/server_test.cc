#include "lib/http/server.h"

#include <gmock/gmock.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include "tests/http/loopback.h"

namespace vtr::http {
namespace {

using test::Fails;
using test::Must;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

// A client that sends exactly the bytes it is given.
class RawClient {
 public:
  explicit RawClient(uint16_t port) : socket_(socket(AF_INET, SOCK_STREAM, 0)) {
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    const timeval patience{.tv_sec = 60};
    setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    EXPECT_EQ(connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
  }
  ~RawClient() { close(socket_); }

  RawClient& Send(std::string_view bytes) {
    EXPECT_EQ(send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL), bytes.size());
    return *this;
  }

  // Up to and with `end`; without one, until the server closes.
  std::string Receive(std::string_view end = "") const {
    std::string text;
    for (char c = 0; (end.empty() || !text.ends_with(end)) && recv(socket_, &c, 1, 0) == 1;) {
      text += c;
    }
    return text;
  }

 private:
  const int socket_;
};

class ServerTest : public testing::Test {
 protected:
  void Restart(ServerOptions options) {
    server_.reset();
    server_ = Must(Server::Start(std::move(options), [this](Request request, Responder respond) {
      if (request.path == "/throw") throw std::runtime_error("as asked");
      if (request.path == "/forget") return;
      if (request.path == "/hold") return held_.Put(std::move(respond));
      if (request.path == "/socket") return respond(AcceptWebSocket(Echo(request)));
      if (request.path == "/paced") return respond(AcceptWebSocket(Paced()));
      respond({.headers = request.query,
               .body = fmt::format("<{} {} {} {}>", request.peer, request.method, request.path,
                                   request.body)});
    }));
  }

  WebSocketHandler Echo(const Request& request) {
    return {.subprotocol = request.OffersSubprotocol("echo") ? "echo" : "",
            .on_open = [this](const auto& socket) { sockets_.Put(socket); },
            .on_message = [](const auto& socket, std::string text) { socket->Send(text + "!"); },
            .on_close = [this] { closes_.Put(true); },
            .max_message_bytes = 100'000};
  }

  WebSocketHandler Paced() {
    return {.on_open = [this](const auto& socket) { sockets_.Put(socket); },
            .on_close = [this] { closes_.Put(true); },
            .on_drain = [this] { heard_.Put("drained"); },
            .on_tick =
                [this](absl::Duration stalled) {
                  if (stalled > absl::Milliseconds(100)) stalls_.Put(stalled);
                },
            .max_queued_bytes = size_t{1} << 30};
  }

  std::shared_ptr<WebSocket> OpenPaced(RawClient& client) {
    client.Send("GET /paced").Send(kUpgrade.substr(kUpgrade.find(" HTTP"))).Receive("\r\n\r\n");
    return sockets_.Take();
  }

  void SetUp() override { Restart({.threads = 2}); }

  std::string Exchange(std::string_view bytes) const {
    return RawClient(server_->port()).Send(bytes).Receive();
  }

  std::unique_ptr<WebSocketClient> Connect(std::string_view origin, std::string ca_file = "") {
    return Must(WebSocketClient::Start(
        {.url = fmt::format("{}:{}/socket", origin, server_->port()),
         .extra_ca_file = std::move(ca_file),
         .least_pause = absl::Milliseconds(5)},
        {.on_open = [](const auto& socket) { socket->Send("hello"); },
         .on_message = [this](const auto&, std::string text) { heard_.Put(std::move(text)); }}));
  }

  static constexpr std::string_view kUpgrade =
      "GET /socket HTTP/1.1\r\nHost: a\r\nConnection: keep-alive, Upgrade\r\nUpgrade: websocket\r\n"
      "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n"
      "Sec-WebSocket-Protocol: other, echo\r\n\r\n";

  Mailbox<Responder> held_;
  Mailbox<std::shared_ptr<WebSocket>> sockets_;
  Mailbox<bool> closes_;
  Mailbox<std::string> heard_;
  Mailbox<absl::Duration> stalls_;
  std::unique_ptr<Server> server_;
};

auto IsRefusal(int status, std::string_view words = "") {
  return AllOf(StartsWith(fmt::format("HTTP/1.1 {} ", status)), HasSubstr("\r\n\r\n{\"error\":\""),
               HasSubstr("\",\"message\":\""), HasSubstr(std::string(words)));
}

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

TEST_F(ServerTest, DropsSlowAndIdleClients) {
  Restart({.limits = {.request_timeout = absl::Milliseconds(200),
                      .idle_timeout = absl::Milliseconds(50)}});
  EXPECT_EQ(Exchange(""), "");
  EXPECT_THAT(Exchange("GET / HT"), IsRefusal(408));
  EXPECT_THAT(Exchange("GET / HTTP/1.1\r\n\r\n"), EndsWith("GET / >"));
}

TEST_F(ServerTest, ClientPastTheCapIsServedOnceThereIsRoom) {
  Restart({.limits = {.connections = 1}});
  auto first = std::make_unique<RawClient>(server_->port());
  RawClient second(server_->port());
  second.Send("GET /hold HTTP/1.0\r\n\r\n");
  first->Send("GET / HTTP/1.1\r\n\r\n").Receive(">");
  EXPECT_EQ(held_.size(), 0);
  first.reset();
  held_.Take()({.body = "at last"});
  EXPECT_THAT(second.Receive(), EndsWith("at last"));
}

TEST_F(ServerTest, StartNamesWhatIsWrong) {
  EXPECT_TRUE(Fails(Server::Start({.port = server_->port()}, {}), Code::kUnavailable, "in use"));
  EXPECT_TRUE(Fails(Server::Start({.tls = TlsIdentity{"x", "y"}}, {}), Code::kInvalid, "TLS"));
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
