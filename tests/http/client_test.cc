#include "lib/http/client.h"

#include <absl/time/clock.h>
#include <gmock/gmock.h>

#include <atomic>
#include <cstdlib>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "lib/http/server.h"
#include "tests/http/loopback.h"

namespace vtr::http {
namespace {

using test::Fails;
using test::Must;

// 20,000 spaces.
std::string Gzipped() {
  return *HexDecode(
      "1f8b0800000000000203edc13101000000c2a02aeb9fd21a1e400100"
      "0000000000000000000000000000000000f06028c40885204e0000");
}

class ClientTest : public testing::Test {
 protected:
  std::unique_ptr<Server> Serve(std::string host, bool secure = true) {
    ServerOptions options{.host = std::move(host)};
    if (secure) options.tls = TestAuthority::Get().certificates.server;
    return Must(Server::Start(options, [this](Request request, Responder respond) {
      ++hits_;
      if (request.path == "/hold") return held_.Put(std::move(respond));
      respond(Answer(request));
    }));
  }

  static Response Answer(const Request& request) {
    const auto number = [&](std::string_view name) {
      return static_cast<int>(ParseInt(request.parameter(name).value_or("")).value_or(0));
    };
    if (const auto to = request.parameter("to")) {
      return {.status = number("status"), .headers = {{"Location", std::string(*to)}}};
    }
    if (const int hops = number("hops")) {
      return {.status = 302, .headers = {{"Location", fmt::format("?hops={}", hops - 1)}}};
    }
    if (const auto coding = request.parameter("coding")) {
      return {.headers = {{"Content-Encoding", std::string(*coding)}}, .body = Gzipped()};
    }
    if (const int size = number("header")) return {.headers = {{"X", std::string(size, 'x')}}};
    if (const int status = number("status")) return {.status = status};
    return {.headers = {{"X-Echo", std::string(request.header("X-Note").value_or(""))}},
            .body = request.method + request.body};
  }

  static ClientOptions Options() {
    return {.allow_cidrs = {Must(ParseCidr("127.0.0.1/32"))},
            .extra_ca_file = TestAuthority::Get().file};
  }

  std::string At(std::string_view target, std::string_view host = "a.vt.localhost") const {
    return fmt::format("https://{}:{}{}", host, server_->port(), target);
  }

  void Start(ClientRequest request) {
    client_->Fetch(std::move(request), [this](auto result) { results_.Put(std::move(result)); });
  }

  std::atomic<int> hits_ = 0;
  Mailbox<Responder> held_;
  Mailbox<Result<ClientResponse>> results_;
  std::unique_ptr<Server> server_ = Serve("127.0.0.1");
  std::unique_ptr<Client> client_ = Must(Client::Create(Options()));
};

TEST_F(ClientTest, SendsHeadersAndBodiesOverTls) {
  const ClientResponse reply = Must(client_->Get({At("/"), {{"X-Note", "a\r\nX-Other: b"}}}));
  EXPECT_EQ(reply.body, "GET");
  EXPECT_EQ(reply.header("x-echo"), "a  X-Other: b");
  EXPECT_EQ(Must(client_->Get({.url = At("/"), .body = " it"})).body, "POST it");
}

TEST_F(ClientTest, AnyStatusIsAResponse) {
  for (const int status : {204, 302, 404, 503}) {
    EXPECT_EQ(Must(client_->Get({At(fmt::format("/?status={}", status))})).status, status);
  }
}

TEST_F(ClientTest, RefusesBadCertificates) {
  EXPECT_TRUE(Fails(client_->Get({At("/", "other.localhost")}), Code::kInvalid, "another name"));
  const auto wary = Must(Client::Create({.allow_cidrs = Options().allow_cidrs}));
  EXPECT_TRUE(Fails(wary->Get({At("/")}), Code::kInvalid, "issuer"));
  EXPECT_EQ(hits_, 0);
  EXPECT_TRUE(Fails(Client::Create({.extra_ca_file = "no.pem"}), Code::kInvalid, "no.pem"));
}

TEST_F(ClientTest, OffersTheKeyExchangesThatItIsGiven) {
  ClientOptions options = Options();
  options.tls_groups = "X25519";
  EXPECT_EQ(Must(Must(Client::Create(options))->Get({At("/")})).status, 200);
  options.tls_groups = "unheard-of";
  EXPECT_FALSE(Must(Client::Create(options))->Get({At("/")}).ok());
}

TEST_F(ClientTest, PlainHttpOnlyWhenAllowed) {
  const auto plain = Serve("127.0.0.1", /*secure=*/false);
  const std::string url = fmt::format("http://127.0.0.1:{}/", plain->port());
  EXPECT_TRUE(Fails(client_->Get({url}), Code::kInvalid, "HTTPS"));
  EXPECT_TRUE(Fails(client_->Get({At("/?status=302&to=" + url)}), Code::kInvalid, "HTTPS"));
  const auto lenient = Must(Client::Create({.https_only = false, .guard_addresses = false}));
  EXPECT_EQ(Must(lenient->Get({url})).status, 200);
}

TEST_F(ClientTest, NeverDialsAnAddressOutsideTheAllowList) {
  const auto inside = Serve("127.0.0.2");
  for (const char* host : {"127.0.0.2", "[::ffff:127.0.0.2]", "0x7f000002", "127.2"}) {
    const std::string url = fmt::format("https://{}:{}/", host, inside->port());
    hits_ = 0;
    EXPECT_TRUE(Fails(client_->Get({url}), Code::kInvalid, "not a public address")) << host;
    EXPECT_TRUE(Fails(client_->Get({At("/?status=302&to=" + PercentEncode(url))}), Code::kInvalid,
                      "not a public address"));
    EXPECT_EQ(hits_, 1);
  }
  const auto strict = Must(Client::Create({}));
  EXPECT_TRUE(Fails(strict->Get({At("/")}), Code::kInvalid, "not a public address"));
}

TEST_F(ClientTest, ADetourChangesOnlyWhatIsDialled) {
  const auto inside = Serve("127.0.0.2");
  ClientOptions options = Options();
  options.connect_to = {fmt::format("inside.vt.localhost:443:127.0.0.2:{}", inside->port()),
                        fmt::format(":443:127.0.0.1:{}", server_->port())};
  const auto client = Must(Client::Create(options));
  EXPECT_TRUE(Fails(client->Get({"https://inside.vt.localhost/"}), Code::kInvalid, "not a public"));
  EXPECT_TRUE(Fails(client->Get({"https://other.localhost/"}), Code::kInvalid, "another name"));
  EXPECT_EQ(hits_, 0);
  EXPECT_EQ(Must(client->Get({"https://a.vt.localhost/"})).body, "GET");
}

TEST_F(ClientTest, IgnoresTheProxyEnvironment) {
  const auto proxy = Serve("127.0.0.1", /*secure=*/false);
  setenv("https_proxy", fmt::format("http://127.0.0.1:{}", proxy->port()).c_str(), 1);
  unsetenv("no_proxy");
  unsetenv("NO_PROXY");
  EXPECT_EQ(Must(client_->Get({At("/")})).body, "GET");
  unsetenv("https_proxy");
}

TEST_F(ClientTest, FollowsFiveRedirects) {
  EXPECT_EQ(Must(client_->Get({At("/?hops=5")})).body, "GET");
  EXPECT_TRUE(Fails(client_->Get({At("/?hops=6")}), Code::kInvalid, "5 redirects"));
  EXPECT_EQ(Must(client_->Get({.url = At("/?status=303&to=/"), .body = "!"})).body, "GET");
  EXPECT_EQ(Must(client_->Get({.url = At("/?status=307&to=/"), .body = "!"})).body, "POST!");
  const std::string with_password = At("/", "me:secret@a.vt.localhost");
  EXPECT_TRUE(
      Fails(client_->Get({At("/?status=302&to=" + with_password)}), Code::kInvalid, "password"));
}

TEST_F(ClientTest, CapsTheBodyAfterDecompression) {
  const std::string url = At("/?coding=gzip");
  EXPECT_EQ(Must(client_->Get({.url = url, .max_bytes = 20'000})).body, std::string(20'000, ' '));
  EXPECT_TRUE(
      Fails(client_->Get({.url = url, .max_bytes = 19'999}), Code::kLimitExceeded, "19999"));
  EXPECT_TRUE(Fails(client_->Get({.url = At("/"), .max_bytes = 2}), Code::kLimitExceeded));
  EXPECT_TRUE(Fails(client_->Get({At("/?coding=gzip,gzip")}), Code::kInvalid, "more than once"));
  EXPECT_TRUE(Fails(client_->Get({At("/?coding=unheard-of")}), Code::kInvalid, "decompressed"));
}

TEST_F(ClientTest, CapsTheHeaders) {
  for (const char* target : {"/?header=70000", "/?header=200000"}) {
    EXPECT_TRUE(Fails(client_->Get({At(target)}), Code::kLimitExceeded, "headers"));
  }
}

TEST_F(ClientTest, SilenceAndRefusalArePassingFailures) {
  EXPECT_TRUE(Fails(client_->Get({.url = At("/hold"), .timeout = absl::Milliseconds(50)}),
                    Code::kUnavailable, "timed out after 50ms"));
  const std::string url = At("/");
  server_.reset();
  EXPECT_TRUE(Fails(client_->Get({url}), Code::kUnavailable, "cannot connect"));
}

TEST_F(ClientTest, WaitingForATurnCountsOnlyAgainstTheDeadline) {
  ClientOptions options = Options();
  options.connections_per_host = 1;
  client_ = Must(Client::Create(options));
  Start({.url = At("/hold"), .timeout = absl::Minutes(1)});
  const Responder release = held_.Take();
  Start({.url = At("/"), .timeout = absl::Milliseconds(900)});
  Start({.url = At("/"), .deadline = absl::Now() + absl::Seconds(1)});

  EXPECT_EQ(Must(client_->Get({At("/", "b.vt.localhost")})).status, 200);
  EXPECT_TRUE(Fails(results_.Take(), Code::kUnavailable, "deadline"));
  release({.body = "held"});
  EXPECT_EQ(Must(results_.Take()).body, "held");
  EXPECT_EQ(Must(results_.Take()).body, "GET");
}

TEST_F(ClientTest, ReusesItsConnection) {
  // A second connection would be told 503.
  server_ = Must(Server::Start({.tls = TestAuthority::Get().certificates.server,
                                .limits = {.connections = 1, .evict_after = absl::Hours(1)}},
                               [](const Request&, const Responder& respond) { respond({}); }));
  for (int i = 0; i < 3; ++i) EXPECT_EQ(Must(client_->Get({At("/")})).status, 200);
}

TEST_F(ClientTest, ServesManyHostsAtOnce) {
  for (int i = 0; i < 300; ++i) {
    Start({.url = At("/", fmt::format("h{}.vt.localhost", i / 3)), .timeout = absl::Minutes(1)});
  }
  for (int i = 0; i < 300; ++i) EXPECT_EQ(Must(results_.Take()).body, "GET");
}

TEST_F(ClientTest, StopAndDestructionDoNotWaitForReplies) {
  Start({.url = At("/hold"), .timeout = absl::Hours(1)});
  const Responder never = held_.Take();
  std::stop_source stop;
  stop.request_stop();
  EXPECT_TRUE(Fails(client_->Get({.url = At("/hold"), .timeout = absl::Hours(1)}, stop.get_token()),
                    Code::kUnavailable, "stopping"));
  client_.reset();
  EXPECT_EQ(results_.size(), 0);
}

}  // namespace
}  // namespace vtr::http
