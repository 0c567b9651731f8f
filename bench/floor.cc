// The work that a sync cannot do without.

#include <openssl/pem.h>
#include <openssl/ssl.h>

#include "bench/processor_time.h"
#include "bench/steps.h"
#include "lib/http/certificate.h"

namespace vtr::bench {
namespace {

constexpr const char* kHost = "floor.localhost";

using TlsContext = std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)>;
using Tls = std::unique_ptr<SSL, decltype(&SSL_free)>;

// Both ends are in memory, and only the client's time counts. Empty `groups` are the system's.
absl::Duration TimeHandshake(const std::string& groups, size_t samples) {
  const test::Scratch folder;
  const http::LocalCertificates pem = test::Must(http::MakeLocalCertificates({kHost}));
  const auto file = [&](const char* name, const std::string& text) {
    test::Must(WriteFile(folder.Path(name), text));
    return folder.Path(name);
  };
  const TlsContext server(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  SSL_CTX_use_certificate_chain_file(server.get(), file("chain", pem.server.certificate).c_str());
  SSL_CTX_use_PrivateKey_file(server.get(), file("key", pem.server.private_key).c_str(),
                              SSL_FILETYPE_PEM);
  const TlsContext client(SSL_CTX_new(TLS_client_method()), SSL_CTX_free);
  SSL_CTX_load_verify_file(client.get(), file("authority", pem.authority).c_str());
  SSL_CTX_set_verify(client.get(), SSL_VERIFY_PEER, nullptr);
  if (!groups.empty()) SSL_CTX_set1_groups_list(client.get(), groups.c_str());

  absl::Duration total;
  for (size_t i = 0; i < samples; ++i) {
    const Tls caller(SSL_new(client.get()), SSL_free);
    const Tls host(SSL_new(server.get()), SSL_free);
    BIO* near = nullptr;
    BIO* far = nullptr;
    BIO_new_bio_pair(&near, 0, &far, 0);
    SSL_set_bio(caller.get(), near, near);
    SSL_set_bio(host.get(), far, far);
    SSL_set1_host(caller.get(), kHost);
    int connected = 0;
    for (int flight = 0; flight < 4 && connected != 1; ++flight) {
      total += ProcessorTimeIn([&] { connected = SSL_connect(caller.get()); });
      SSL_accept(host.get());
    }
    Require(connected == 1, "the handshake succeeds");
  }
  return total / samples;
}

}  // namespace

void MeasureFloor(Report& report, size_t samples) {
  const absl::Duration check = TimeSignatureCheck(10 * samples);
  for (const std::string groups : {"", "X25519"}) {
    report.StartColumn(groups.empty() ? "The system's key exchange" : groups);
    const absl::Duration handshake = TimeHandshake(groups, samples);
    report.Add("One Ed25519 check", check);
    report.Add("One TLS handshake, the client's side", handshake);
    report.Add("Five and a half checks and a handshake", 5.5 * check + handshake);
  }
}

}  // namespace vtr::bench
