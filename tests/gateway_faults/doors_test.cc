// Who gets in: the refresh token and rate, TLS, and the limits on connections.
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

#include <fstream>

#include "lib/base/encoding.h"
#include "lib/http/certificate.h"
#include "tests/gateway_faults/gateway.h"

namespace vtr::test {
namespace {

using namespace std::string_view_literals;
using testing::HasSubstr;
using testing::StartsWith;

// What an HTTP/2 client opens with: its preface, its settings, and its consent to the server's.
constexpr std::string_view kHttp2Greeting =
    "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\0\0\4\0\0\0\0\0\0\0\0\4\1\0\0\0\0"sv;

class Caller {
 public:
  explicit Caller(const ReservedPort& port, std::string_view words = "")
      : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in address = {.sin_family = AF_INET,
                                 .sin_port = htons(ParseInt(port.number()).value()),
                                 .sin_addr = {htonl(INADDR_LOOPBACK)}};
    if (connect(socket_.number(), reinterpret_cast<const sockaddr*>(&address), sizeof address) !=
        0) {
      throw std::runtime_error("cannot connect");
    }
    send(socket_.number(), words.data(), words.size(), MSG_NOSIGNAL);
  }

  // Empty once the server has hung up. It throws sooner than any default time-out would end it.
  std::string Hear() {
    constexpr int kPatienceMs = 25'000;
    pollfd readable = {.fd = socket_.number(), .events = POLLIN};
    if (poll(&readable, 1, kPatienceMs) != 1) throw std::runtime_error("the server says nothing");
    std::string bytes(4096, '\0');
    bytes.resize(std::max<ssize_t>(0, read(socket_.number(), bytes.data(), bytes.size())));
    return bytes;
  }

  std::string HearToTheEnd() {
    std::string all;
    for (std::string more = Hear(); !more.empty(); more = Hear()) all += more;
    return all;
  }

 private:
  supervisor::Descriptor socket_;
};

// For what needs no data.
class ListeningGateway : private ScratchDatabase, public Gateway {
 public:
  explicit ListeningGateway(const Environment& settings) : Gateway(url(), settings) {
    Await("it to listen", [&] { return log().find("gRPC on") != std::string::npos; });
  }
};

TEST_F(GatewayTest, OnlyTheTokensBearerMayRefreshOrUseUpTheRate) {
  resolver_.Start({{"REFRESH_TOKEN", "open-sesame-0123456789"}, {"REFRESH_RATE", "1"}});
  const auto client = Must(http::Client::Create({.https_only = false, .guard_addresses = false}));
  const auto refresh = [&](const std::string& authorization) {
    return Must(client->Get({.url = resolver_.port().url() + "/v1/trust/refresh",
                             .headers = {{"Authorization", authorization}},
                             .timeout = absl::Minutes(1),
                             .body = json::Write(json::Object{{"did", shop_.did()}})}));
  };

  EXPECT_EQ(resolver_.Post("/v1/trust/refresh", "not even a request").status, 401);
  for (const char* wrong : {"Bearer", "Bearer open-sesame", "Bearer open-sesame-01234567890",
                            "Basic open-sesame-0123456789", "open-sesame-0123456789"}) {
    const http::ClientResponse refused = refresh(wrong);
    EXPECT_EQ(refused.status, 401) << wrong;
    EXPECT_THAT(refused.header("www-authenticate").value_or(""), StartsWith("Bearer"));
  }
  EXPECT_EQ(refresh("bearer open-sesame-0123456789").status, 200);
  const http::ClientResponse limited = refresh("Bearer open-sesame-0123456789");
  EXPECT_EQ(limited.status, 429);
  EXPECT_THAT(limited.body, HasSubstr("REFRESH_RATE"));
  EXPECT_EQ(VerdictOf(shop_), "TRUSTED");
}

TEST(DoorsTest, BothPortsSpeakOnlyTlsWhenGivenACertificate) {
  const Scratch folder;
  const auto made = Must(http::MakeLocalCertificates({"localhost", "127.0.0.1"}));
  std::ofstream(folder.Path("ca")) << made.authority;
  std::ofstream(folder.Path("certificate")) << made.server.certificate;
  std::ofstream(folder.Path("key")) << made.server.private_key;
  ListeningGateway gateway(
      {{"TLS_CERT_FILE", folder.Path("certificate")}, {"TLS_KEY_FILE", folder.Path("key")}});

  const auto client =
      Must(http::Client::Create({.guard_addresses = false, .extra_ca_file = folder.Path("ca")}));
  const std::string url = "https://127.0.0.1:" + gateway.port().number() + "/v1/health";
  EXPECT_EQ(Must(client->Get({.url = url})).status, 200);
  EXPECT_NE(gateway.Get("/v1/health").status, 200);

  const Transcript output;
  Program node({"node", VTR_SOURCE_DIR "/tests/gateway_faults/tls_client.mjs",
                gateway.grpc_port().number(), folder.Path("ca")},
               {}, output);
  EXPECT_EQ(node.Wait(), 0);
  EXPECT_THAT(output.text(), HasSubstr("status OK"));
  EXPECT_NO_THROW(Caller(gateway.grpc_port(), kHttp2Greeting).HearToTheEnd());
}

TEST(DoorsTest, GrpcTakesNoMoreThanMaxConnections) {
  ListeningGateway gateway(Environment{{"MAX_CONNECTIONS", "2"}});
  const auto is_served = [&] {
    return !Caller(gateway.grpc_port(), kHttp2Greeting).Hear().empty();
  };
  Caller first(gateway.grpc_port(), kHttp2Greeting);
  std::optional<Caller> second(std::in_place, gateway.grpc_port(), kHttp2Greeting);
  ASSERT_NE(first.Hear(), "");
  ASSERT_NE(second->Hear(), "");

  EXPECT_FALSE(is_served());
  second.reset();
  EXPECT_TRUE(Eventually(is_served));
}

TEST(DoorsTest, RequestTimeoutEndsARequestOrAHandshakeThatStalls) {
  ListeningGateway gateway(Environment{{"REQUEST_TIMEOUT", "1"}});
  Caller grpc(gateway.grpc_port(), "PRI * HT");
  Caller http(gateway.port(), "POST /graphql HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{");

  EXPECT_THAT(http.Hear(), StartsWith("HTTP/1.1 408"));
  EXPECT_NO_THROW(grpc.HearToTheEnd());
}

TEST(DoorsTest, IdleTimeoutEndsAConnectionButNotAQuietWatch) {
  ListeningGateway gateway(Environment{{"IDLE_TIMEOUT", "1"}});
  const auto watch = gateway.grpc().Watch({{"cursor", Base64UrlEncode("changes 1 ")}});
  Caller grpc(gateway.grpc_port(), kHttp2Greeting);
  Caller http(gateway.port(), "GET /v1/health HTTP/1.1\r\nHost: a\r\n\r\n");

  EXPECT_THAT(http.HearToTheEnd(), StartsWith("HTTP/1.1 200"));
  EXPECT_NE(grpc.HearToTheEnd(), "");
  gateway.grpc().Cancel(watch);
  EXPECT_EQ(gateway.grpc().Finish(watch).code, "CANCELLED");
}

}  // namespace
}  // namespace vtr::test
