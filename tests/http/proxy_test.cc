#include "lib/http/proxy.h"

#include <gmock/gmock.h>

#include <cstdlib>

#include "lib/http/client.h"
#include "lib/http/server.h"
#include "tests/http/loopback.h"
#include "tests/http/loopback_proxy.h"

namespace vtr::http {
namespace {

using test::Fails;
using test::Must;
using testing::ElementsAre;
using testing::IsEmpty;

TEST(ProxyUrlTest, TakesALoginWithOrWithoutEscapes) {
  for (const char* url :
       {"HTTP://ann:p%40s%2Fs@Proxy.example:3128/", "ann:p@s/s@proxy.example:3128"}) {
    const Proxy proxy = Must(Proxy::Parse(url));
    EXPECT_EQ(HostAndPort(proxy.host(), proxy.port()), "proxy.example:3128");
    EXPECT_EQ(proxy.authorization(), "Basic " + Base64Encode("ann:p@s/s"));
  }
  EXPECT_EQ(Must(Proxy::Parse("http://[::1]:81")).authorization(), "");
}

TEST(ProxyUrlTest, ExceptionsCoverSubdomainsAndRanges) {
  const Proxy proxy = Must(Proxy::Parse("proxy:1", {"corp.example", "10.0.0.0/8"}));
  for (const char* host : {"corp.example", "a.b.corp.example.", "10.1.2.3"}) {
    EXPECT_FALSE(proxy.Carries(host)) << host;
  }
  for (const char* host : {"evilcorp.example", "corp.example.evil", "example", "11.0.0.1"}) {
    EXPECT_TRUE(proxy.Carries(host)) << host;
  }
  EXPECT_FALSE(Must(Proxy::Parse("proxy:1", {"*"})).Carries("any.example"));
}

// The guard allows only 127.0.0.2, so the proxy's own address is one that it would refuse. The
// proxy leads every tunnel to the server, so a request that got past the guard would succeed.
class ProxyTest : public testing::Test {
 protected:
  static std::unique_ptr<Server> Serve(std::optional<TlsIdentity> tls) {
    return Must(Server::Start({.tls = std::move(tls)}, [](const Request& request,
                                                          const Responder& respond) {
      if (request.WantsWebSocket()) {
        return respond(
            AcceptWebSocket({.on_open = [](const auto& socket) { socket->Send("hello"); }}));
      }
      if (const auto to = request.parameter("to")) {
        return respond({.status = 302, .headers = {{"Location", std::string(*to)}}});
      }
      respond({.body = std::string(request.header("Proxy-Authorization").value_or("no login"))});
    }));
  }

  std::string Target(std::string_view host) const {
    return fmt::format("{}:{}", host, server_->port());
  }
  std::string UrlOf(std::string_view host) const { return "https://" + Target(host) + "/"; }
  void Allow(std::string_view range) { options_.allow_cidrs.push_back(Must(ParseCidr(range))); }
  Result<ClientResponse> Get(std::string url) const {
    return Must(Client::Create(options_))
        ->Get({.url = std::move(url), .timeout = absl::Minutes(1)});
  }

  std::unique_ptr<Server> server_ = Serve(TestAuthority::Get().certificates.server);
  LoopbackProxy proxy_{"ann:p@ss"};
  ClientOptions options_{.allow_cidrs = {Must(ParseCidr("127.0.0.2"))},
                         .proxy = "http://ann:p%40ss@" + proxy_.authority(),
                         .extra_ca_file = TestAuthority::Get().file};
};

TEST_F(ProxyTest, TheProxyMayBePrivateAndAloneSeesItsLogin) {
  EXPECT_EQ(Must(Get(UrlOf("127.0.0.2"))).body, "no login");
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("127.0.0.2")));
}

TEST_F(ProxyTest, AsksForTheCheckedAddressAndKeepsTheTunnel) {
  Allow("127.0.0.1");
  const auto client = Must(Client::Create(options_));
  for (int i = 0; i < 3; ++i) EXPECT_EQ(Must(client->Get({UrlOf("a.vt.localhost")})).status, 200);
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("127.0.0.1")));
  EXPECT_TRUE(Fails(client->Get({UrlOf("other.localhost")}), Code::kInvalid, "another name"));
}

TEST_F(ProxyTest, ANonPublicHostIsRefusedAlsoAfterARedirect) {
  for (const bool proxy_resolves : {false, true}) {
    options_.proxy_resolves = proxy_resolves;
    for (const char* host :
         {"127.0.0.1", "a.vt.localhost", "0x7f000001", "127.1", "[::ffff:127.0.0.1]"}) {
      for (const std::string& url :
           {UrlOf(host), UrlOf("127.0.0.2") + "?to=" + PercentEncode(UrlOf(host))}) {
        EXPECT_TRUE(Fails(Get(url), Code::kInvalid, "not a public address")) << url;
      }
    }
  }
  EXPECT_THAT(proxy_.targets(), testing::Each(Target("127.0.0.2")));
}

TEST_F(ProxyTest, ADetourIsCheckedAndThenAskedFor) {
  options_.connect_to = {"a.vt.localhost:443:" + Target("127.0.0.2"),
                         "b.vt.localhost:443:" + Target("127.0.0.1")};
  EXPECT_EQ(Must(Get("https://a.vt.localhost/")).status, 200);
  EXPECT_TRUE(Fails(Get("https://b.vt.localhost/"), Code::kInvalid, "not a public address"));
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("127.0.0.2")));
}

TEST_F(ProxyTest, TriesTheNextAddressWhenTheProxyCannotReachOne) {
  Allow("127.0.0.1");
  Allow("::1");
  proxy_.Refuse("127.0.0.1", 502);
  EXPECT_EQ(Must(Get(UrlOf("a.vt.localhost"))).status, 200);
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("127.0.0.1"), Target("[::1]")));
}

TEST_F(ProxyTest, NamesGoToTheProxyWhenItResolvesOrNothingIsGuarded) {
  options_.proxy_resolves = true;
  EXPECT_EQ(Must(Get(UrlOf("a.vt.example"))).status, 200);

  const auto plain = Serve(std::nullopt);
  const std::string indexer = fmt::format("indexer.localhost:{}", plain->port());
  options_ = {.https_only = false, .guard_addresses = false, .proxy = options_.proxy};
  EXPECT_EQ(Must(Get("http://" + indexer)).body, "no login");
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("a.vt.example"), indexer));
}

TEST_F(ProxyTest, AnExceptionIsDialledDirectlyAndStillGuarded) {
  options_.no_proxy = {"vt.localhost"};
  EXPECT_TRUE(Fails(Get(UrlOf("a.vt.localhost")), Code::kInvalid, "not a public address"));
  Allow("127.0.0.1");
  EXPECT_EQ(Must(Get(UrlOf("a.vt.localhost"))).status, 200);
  EXPECT_THAT(proxy_.targets(), IsEmpty());
}

TEST_F(ProxyTest, TheEnvironmentMakesNoException) {
  Allow("127.0.0.1");
  setenv("no_proxy", "*", 1);
  EXPECT_EQ(Must(Get(UrlOf("127.0.0.1"))).status, 200);
  unsetenv("no_proxy");
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("127.0.0.1")));
}

TEST_F(ProxyTest, TroubleWithTheProxyIsAPassingFailureAndNeverABypass) {
  Allow("127.0.0.1");
  const std::string url = UrlOf("127.0.0.1");
  for (const int status : {403, 503}) {
    proxy_.Refuse("", status);
    EXPECT_TRUE(Fails(Get(url), Code::kUnavailable, fmt::format("PROXY answered HTTP {}", status)));
  }
  options_.proxy = "ann:wrong@" + proxy_.authority();
  EXPECT_TRUE(Fails(Get(url), Code::kUnavailable, "login in OUTBOUND_PROXY"));
  options_.proxy = LoopbackProxy().authority();
  EXPECT_TRUE(Fails(Get(url), Code::kUnavailable, "cannot connect to OUTBOUND_PROXY"));
}

TEST_F(ProxyTest, AWebSocketTunnelsUnlessItIsAnException) {
  for (const char* host : {"a.vt.localhost", "b.vt.localhost"}) {
    Mailbox<std::string> heard;
    const auto client = Must(WebSocketClient::Start(
        {.url = "wss://" + Target(host),
         .extra_ca_file = options_.extra_ca_file,
         .proxy = options_.proxy,
         .no_proxy = {"b.vt.localhost"}},
        {.on_message = [&](const auto&, std::string text) { heard.Put(std::move(text)); }}));
    EXPECT_EQ(heard.Take(), "hello");
  }
  EXPECT_THAT(proxy_.targets(), ElementsAre(Target("a.vt.localhost")));
}

}  // namespace
}  // namespace vtr::http
