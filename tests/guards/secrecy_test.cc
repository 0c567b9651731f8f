// TLS, the outbound proxy, and secrets in files, with every service logging all that it can.

#include "lib/http/certificate.h"
#include "tests/guards/tls_postgres.h"
#include "tests/harness/system_test.h"
#include "tests/http/loopback_proxy.h"

namespace vtr::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::Not;

// Every secret here holds this, in whatever way it is escaped.
constexpr std::string_view kTelltale = "hunter2";

class SecrecyTest : public SystemTest {
 protected:
  SecrecyTest() { resolver_.Configure({{"LOG_LEVEL", "debug"}}); }

  void TearDown() override { EXPECT_THAT(resolver_.log(), Not(HasSubstr(std::string(kTelltale)))); }

  // As Notepad would. Returns the path.
  std::string Save(const std::string& text) {
    std::string path = files_.Path(std::to_string(++saved_));
    Must(WriteFile(path, "\xEF\xBB\xBF" + text + "\r\n"));
    return path;
  }

  // Each service must log `words`, and keep waiting.
  void ExpectEachToComplain(const Environment& settings, std::string_view words) {
    resolver_.Configure(settings);
    const size_t before = resolver_.log().size();
    for (const Service service : kServices) resolver_.Launch(service);
    for (const Service service : kServices) {
      const std::string author = fmt::format(R"("service":"{}")", CommandOf(service));
      const auto is_complaint = [&](std::string_view line) {
        return line.find(author) != line.npos && line.find(words) != line.npos;
      };
      resolver_.Await(fmt::format("the {} to say: {}", CommandOf(service), words), [&] {
        const std::string log = resolver_.log().substr(before);
        return std::ranges::any_of(Split(log, '\n'), is_complaint);
      });
      resolver_.Stop(service);
    }
  }

  const Actor& shop_ = network_.AddService("shop");

 private:
  Scratch files_;
  int saved_ = 0;
};

class DatabaseTlsTest : public SecrecyTest {
 protected:
  DatabaseTlsTest() {
    resolver_.Configure({{"DATABASE_URL", ""},
                         {"POSTGRES_HOST", "127.0.0.1"},
                         {"POSTGRES_PORT", postgres_.port()},
                         {"POSTGRES_USER", "vtr"},
                         {"POSTGRES_PASSWORD_FILE", Save("hunter2 @/?")},
                         {"POSTGRES_DB", "postgres"},
                         {"POSTGRES_SSLMODE", "verify-full"},
                         {"POSTGRES_SSLROOTCERT", postgres_.root_file()}});
  }

  Environment UrlWith(std::string_view password) {
    return {{"DATABASE_URL_FILE", Save(fmt::format("postgres://vtr:{}@127.0.0.1:{}/postgres",
                                                   password, postgres_.port()))}};
  }

 private:
  TlsPostgres postgres_{"hunter2 @/?"};
};

TEST_F(DatabaseTlsTest, SyncsWithTheRightRootAndAPasswordOrUrlInAFile) {
  resolver_.Start();
  EXPECT_EQ(VerdictOf(shop_), "TRUSTED");
  resolver_.Restart(UrlWith("hunter2%20%40%2F%3F"));
  EXPECT_EQ(VerdictOf(shop_), "TRUSTED");
}

TEST_F(DatabaseTlsTest, AWrongNameOrRootIsRefusedAndSaidSo) {
  ExpectEachToComplain({{"POSTGRES_HOST", "localhost"}}, "does not match host name");
  const Environment wrong_root = {{"POSTGRES_SSLROOTCERT", web_.ca_file()},
                                  {"POSTGRES_SSLMODE", ""}};
  ExpectEachToComplain(With(UrlWith("hunter2%20%40%2F%3F"), wrong_root),
                       "certificate verify failed");
}

TEST_F(DatabaseTlsTest, AWrongPasswordIsSaidSoButNotShown) {
  ExpectEachToComplain({{"POSTGRES_PASSWORD_FILE", Save("hunter2-wrong")}},
                       "password authentication failed");
  ExpectEachToComplain(UrlWith("hunter2%20wrong"), "password authentication failed");
}

TEST_F(SecrecyTest, TheGatewaySpeaksOnlyHttpsAndTakesItsTokenFromAFile) {
  resolver_.Start();
  resolver_.Stop(Service::kGateway);
  const http::LocalCertificates ours = Must(http::MakeLocalCertificates({"127.0.0.1"}));
  resolver_.Configure({{"TLS_CERT_FILE", Save(ours.server.certificate)},
                       {"TLS_KEY_FILE", Save(ours.server.private_key)},
                       {"REFRESH_TOKEN_FILE", Save("hunter2-token")}});
  resolver_.Launch(Service::kGateway);

  const auto client =
      Must(http::Client::Create({.guard_addresses = false, .extra_ca_file = Save(ours.authority)}));
  const auto status_of = [&](std::string_view path, http::ClientRequest request = {}) {
    request.url = fmt::format("https://127.0.0.1:{}{}", resolver_.port().number(), path);
    request.timeout = absl::Minutes(1);
    const Result<http::ClientResponse> reply = client->Get(std::move(request));
    return reply.ok() ? reply->status : 0;
  };
  const auto refresh = [&](const std::string& token) {
    return status_of(
        "/v1/trust/refresh",
        {.headers = {{"Content-Type", "application/json"}, {"Authorization", "Bearer " + token}},
         .body = json::Write(json::Object{{"did", shop_.did()}})});
  };
  resolver_.Await("HTTPS", [&] { return status_of("/v1/health/ready") == 200; });
  EXPECT_EQ(resolver_.Get("/v1/health").status, 0);
  EXPECT_EQ(refresh("hunter2-guess"), 401);
  EXPECT_EQ(refresh("hunter2-token"), 200);
  EXPECT_THAT(resolver_.log(),
              Not(HasSubstr(std::string(Split(ours.server.private_key, '\n').at(1)))));
}

class OutboundProxyTest : public SecrecyTest {
 protected:
  Environment Login(std::string_view password) {
    return {{"OUTBOUND_PROXY_FILE",
             Save(fmt::format("http://ann:{}@{}", password, proxy_.authority()))}};
  }
  std::string WebAddress() const { return fmt::format("127.0.0.1:{}", web_.port()); }
  std::string IndexerAddress() { return network_.indexer().url().substr(std::size("http://") - 1); }

  http::LoopbackProxy proxy_{"ann:hunter2@"};
};

TEST_F(OutboundProxyTest, CarriesAWholeSync) {
  resolver_.Start(Login("hunter2%40"));
  EXPECT_EQ(VerdictOf(shop_), "TRUSTED");
  EXPECT_THAT(proxy_.targets(), testing::IsSupersetOf({WebAddress(), IndexerAddress()}));
}

TEST_F(OutboundProxyTest, NothingGoesAroundAProxyThatRefuses) {
  resolver_.Start();
  resolver_.Stop(Service::kDereferencer);
  resolver_.Configure(Login("hunter2-wrong"));
  resolver_.Launch(Service::kDereferencer);
  network_.Touch(shop_);
  EXPECT_THAT(HitsOfNextBlock(), testing::IsEmpty());
  const json::Value answer = resolver_.Resolve(shop_.did());
  EXPECT_EQ(answer["trustStatus"], "TRUSTED");
  EXPECT_THAT(Pluck(answer["dereferenceErrors"], "error"), Contains(HasSubstr("OUTBOUND_PROXY")));

  resolver_.Stop(Service::kIngestor);
  resolver_.Launch(Service::kIngestor);
  resolver_.Await("the ingestor to complain of the login, for its polls and its WebSocket", [&] {
    const std::string log = resolver_.log();
    return log.find("login in OUTBOUND_PROXY") != std::string::npos &&
           log.find("the proxy answered") != std::string::npos;
  });
  EXPECT_THAT(resolver_.log(), Not(HasSubstr(Base64Encode("ann:hunter2-wrong"))));
}

TEST_F(OutboundProxyTest, PrivateHostsStayRefusedAndAnIndexerMayBeExcepted) {
  resolver_.Start(
      With(Login("hunter2%40"), {{"FETCH_ALLOW_CIDRS", ""}, {"OUTBOUND_NO_PROXY", "127.0.0.1"}}));
  EXPECT_THAT(Pluck(resolver_.Resolve(shop_.did())["dereferenceErrors"], "error"),
              Contains(HasSubstr("not a public address")));
  EXPECT_THAT(proxy_.targets(), testing::IsEmpty());
  EXPECT_THAT(web_.AllHits(), testing::IsEmpty());
}

}  // namespace
}  // namespace vtr::test
