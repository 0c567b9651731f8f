// `vtr call-verifier` as a process, with a dossier's host and witnesses on loopback.

#include <future>
#include <mutex>

#include "lib/http/client.h"
#include "lib/http/server.h"
#include "tests/harness/grpc_client.h"
#include "tests/harness/program.h"
#include "tests/vvp/call_test.h"

namespace vtr::test {
namespace {

using testing::HasSubstr;

// Serves pages by their target. One that starts with "/slow" is never answered.
class Site {
 public:
  explicit Site(std::optional<http::TlsIdentity> tls = {})
      : scheme_(tls ? "https" : "http"),
        server_(Must(http::Server::Start(
            {.tls = std::move(tls)}, [this](const http::Request& request, http::Responder respond) {
              Answer(request, std::move(respond));
            }))) {}

  std::string url() const { return fmt::format("{}://127.0.0.1:{}", scheme_, server_->port()); }
  void Put(const std::string& url, std::string body) {
    const std::lock_guard lock(mutex_);
    pages_[url] = std::move(body);
  }
  bool is_stalling() {
    const std::lock_guard lock(mutex_);
    return !stalled_.empty();
  }

 private:
  void Answer(const http::Request& request, http::Responder respond) {
    const std::lock_guard lock(mutex_);
    if (request.path.starts_with("/slow")) return stalled_.push_back(std::move(respond));
    std::string name = url() + request.path;
    if (request.parameter("typ") == "kel")
      name += fmt::format("/{}", request.parameter("pre").value());
    respond({.status = pages_.contains(name) ? 200 : 404,
             .content_type = "application/json+cesr",
             .body = pages_.contains(name) ? pages_[name] : ""});
  }

  std::mutex mutex_;
  std::map<std::string, std::string> pages_;
  std::vector<http::Responder> stalled_;
  std::string scheme_;
  std::unique_ptr<http::Server> server_;
};

class ServiceTest : public testing::Test {
 protected:
  ServiceTest() {
    Must(WriteFile(folder_.Path("ca.pem"), certificates_.authority));
    acme_.now = Now();
    acme_.oobi_host = agent_.url();
    acme_.dossier_host = dossiers_.url();
    acme_.Publish();
    for (Site* site : {&agent_, &dossiers_}) {
      for (const auto& [url, body] : acme_.web) site->Put(url, body);
    }
    TellTheWitness();
  }

  void TellTheWitness() {
    for (const Controller* each :
         {&acme_.root, &acme_.organisation, &acme_.allocator, &acme_.signer}) {
      witness_.Put(witness_.url() + "/query/" + each->aid(), each->log());
    }
  }

  void Start(const Environment& changes = {}) {
    const Environment usual = {{"PORT", port_.number()},
                               {"GRPC_PORT", grpc_port_.number()},
                               {"EXTRA_CA_FILE", folder_.Path("ca.pem")},
                               {"FETCH_ALLOW_CIDRS", "127.0.0.1/32"},
                               {"VVP_FETCH_TIMEOUT", "10m"},
                               {"VVP_TRUSTED_ROOT_AIDS", acme_.root.aid()},
                               {"VVP_WITNESS_URLS", witness_.url() + "/"}};
    verifier_.emplace(std::vector<std::string>{VTR_PROGRAM, "call-verifier"}, With(usual, changes),
                      output_);
    ASSERT_TRUE(Eventually([&] {
      verifier_.value().CheckRunning();
      return output_.text().find("answering") != std::string::npos;
    }));
  }

  http::ClientResponse Send(const std::string& path, std::optional<std::string> body = {},
                            const std::string& identity = "") {
    return Must(client_->Get({.url = port_.url() + path,
                              .headers = {{"vvp-identity", identity}},
                              .timeout = absl::Minutes(1),
                              .body = std::move(body)}));
  }

  json::Value Post(const vvp::Call& call, const char* path = "/verify") {
    const http::ClientResponse reply = Send(path, json::Write(RequestOf(call)), call.identity);
    EXPECT_EQ(reply.status, 200) << reply.body;
    return Json(reply.body);
  }

  const Scratch folder_;
  const http::LocalCertificates certificates_ = Must(http::MakeLocalCertificates({"127.0.0.1"}));
  Site agent_;
  Site witness_;
  Site dossiers_{certificates_.server};
  Enterprise acme_{/*witnesses=*/3};
  const ReservedPort port_;
  const ReservedPort grpc_port_;
  const Transcript output_;
  std::optional<Program> verifier_;
  const std::unique_ptr<http::Client> client_ =
      Must(http::Client::Create({.https_only = false, .guard_addresses = false}));
};

TEST_F(ServiceTest, VerifiesCallersAndCalleesAlikeOverHttpAndGrpc) {
  Start();
  const json::Value cold = Post(acme_.Call());
  EXPECT_EQ(Summary(cold), "VALID") << json::WritePretty(cold);
  EXPECT_EQ(cold["cache_hit"], false);
  EXPECT_EQ(Post(acme_.Call())["cache_hit"], true);

  GrpcClient grpc(grpc_port_);
  const auto message = [](const vvp::Call& call) {
    return Changed(RequestOf(call), {{"vvp_identity", call.identity}});
  };
  for (const vvp::Call& call : {acme_.Call(), acme_.Call({{"goal", "politics"}}), acme_.Answer()}) {
    const bool is_callee = call.party == vvp::Call::Party::kCallee;
    const json::Value rest = Post(call, is_callee ? "/verify-callee" : "/verify");
    const json::Value rpc =
        grpc.Ask(is_callee ? "VerifyCallee" : "Verify", message(call))["verdict"];
    EXPECT_EQ(Summary(rpc), Summary(rest));
    EXPECT_EQ(rpc["claims"], rest["claims"]);
    EXPECT_EQ(rpc["brand_name"].string(), rest["brand_name"].string());
  }
  EXPECT_EQ(grpc.Try("VerifyCallee").code, "INVALID_ARGUMENT");
  EXPECT_EQ(grpc.Ask("Check", {{"service", "vtr.v1.CallVerifierService"}})["status"], "SERVING");
  const std::string metrics = Send("/metrics").body;
  EXPECT_THAT(metrics, HasSubstr(R"(vtr_calls_total{party="callee",status="VALID"} 2)"));
  EXPECT_THAT(metrics, HasSubstr(R"(vtr_calls_total{party="caller",status="INVALID"} 2)"));
}

TEST_F(ServiceTest, FindsARevocationAtAWitnessAndARotationAtTheOobi) {
  Start({{"VVP_REVOCATION_TTL", "0"}, {"VVP_KEY_STATE_TTL", "0"}});
  const vvp::Call early = acme_.Call();
  EXPECT_EQ(Summary(Post(early)), "VALID");
  acme_.signer.Rotate({.first_seen = acme_.now + absl::Seconds(2)});
  agent_.Put(acme_.OobiOf(acme_.signer), acme_.signer.log());
  TellTheWitness();
  EXPECT_EQ(Summary(Post(early)), "VALID");
  const Controller stale = acme_.signer;
  acme_.now += absl::Seconds(10);
  acme_.signer.Rotate({.first_seen = acme_.now - absl::Seconds(2)});
  agent_.Put(acme_.OobiOf(acme_.signer), acme_.signer.log());
  TellTheWitness();
  EXPECT_EQ(Summary(Post(acme_.Call({}, &stale))), "INVALID PASSPORT_SIG_INVALID");
  EXPECT_EQ(Summary(Post(acme_.Call())), "VALID");

  acme_.root.Revoke(acme_.numbers);
  TellTheWitness();
  EXPECT_EQ(Summary(Post(acme_.Call())), "INVALID CREDENTIAL_REVOKED");
}

TEST_F(ServiceTest, FetchesBehindTheGuard) {
  Start({{"FETCH_ALLOW_CIDRS", ""}});
  EXPECT_EQ(Summary(Post(acme_.Call())),
            "INDETERMINATE DOSSIER_FETCH_FAILED KERI_RESOLUTION_FAILED");
}

TEST_F(ServiceTest, ADossierMustComeOverTlsAndWithinItsLimit) {
  Start();
  const std::string& dossier = acme_.web[acme_.dossier_url];
  agent_.Put(agent_.url() + "/plain", dossier);
  dossiers_.Put(dossiers_.url() + "/large", dossier + std::string(cesr::kLargestStream, ' '));
  for (const std::string& url : {agent_.url() + "/plain", dossiers_.url() + "/large"}) {
    EXPECT_EQ(Summary(Post(acme_.Call({{"evd", url}}))), "INDETERMINATE DOSSIER_FETCH_FAILED");
  }
}

TEST_F(ServiceTest, ASlowHostHoldsUpNeitherOtherCallsNorAStop) {
  Start();
  const vvp::Call slow = acme_.Call({{"evd", dossiers_.url() + "/slow"}});
  auto waiting = std::async(std::launch::async, [&] { return Summary(Post(slow)); });
  EXPECT_TRUE(Eventually([&] { return dossiers_.is_stalling(); }));
  EXPECT_EQ(Summary(Post(acme_.Call())), "VALID");
  EXPECT_EQ(verifier_.value().Stop(), 0);
  EXPECT_EQ(waiting.get(), "INDETERMINATE DOSSIER_FETCH_FAILED");
}

TEST_F(ServiceTest, RefusesBadRequestsAsTheReferenceDoes) {
  Start();
  vvp::Call call = acme_.Call();
  const std::string body = json::Write(RequestOf(call));
  EXPECT_EQ(Summary(Json(Send("/verify", body).body)), "INVALID VVP_IDENTITY_MISSING");
  EXPECT_EQ(Send("/verify-callee", body).status, 400);
  for (const char* bad : {"", "[]", R"({"passport_jwt": "x"})", R"({"passport_jwt": 1})"}) {
    EXPECT_EQ(Send("/verify", bad, call.identity).status, 422) << bad;
  }
  call.sip.reset();
  const auto refusal = Send("/verify-callee", json::Write(RequestOf(call)), call.identity);
  EXPECT_EQ(refusal.status, 400);
  EXPECT_THAT(Json(refusal.body)["detail"].string(), HasSubstr("context.sip"));
  EXPECT_EQ(Send("/verify").status, 405);
  EXPECT_EQ(Send("/healthz").body, R"({"ok":true})");
  EXPECT_EQ(Send("/version").status, 200);
  EXPECT_EQ(Program({VTR_PROGRAM, "health", "--ready", "call-verifier"}, {{"PORT", port_.number()}},
                    output_)
                .Wait(),
            0);
}

}  // namespace
}  // namespace vtr::test
