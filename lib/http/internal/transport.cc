#include "lib/http/internal/transport.h"

#include <algorithm>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/write.hpp>

#include "lib/http/cidr.h"
#include "lib/http/internal/trust_roots.h"

namespace vtr::http {

namespace ssl = boost::asio::ssl;

Result<TlsContext> MakeServerTls(const TlsIdentity& identity) {
  auto context = std::make_shared<ssl::context>(ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
  // Tickets would add a third to each handshake, for clients that seldom come back.
  SSL_CTX_set_num_tickets(context->native_handle(), 0);
  error_code error;
  error = context->use_certificate_chain(boost::asio::buffer(identity.certificate), error);
  if (error) return Fail(Code::kInvalid, "cannot use the TLS certificate: {}", error.message());
  // OpenSSL itself would take a key of another kind, and then fail every handshake.
  if (const Status key = CheckKey(identity); !key.ok()) {
    return Fail(Code::kInvalid, "cannot use the TLS key: {}", key.error().message);
  }
  error =
      context->use_private_key(boost::asio::buffer(identity.private_key), ssl::context::pem, error);
  if (error) return Fail(Code::kInvalid, "cannot use the TLS key: {}", error.message());
  return context;
}

Result<TlsContext> MakeClientTls(const std::string& extra_ca_file) {
  ASSIGN_OR_RETURN(const TrustRoots roots, LoadTrustRoots(extra_ca_file));
  auto context = std::make_shared<ssl::context>(ssl::context::tls_client);
  SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
  SSL_CTX_set1_cert_store(context->native_handle(), roots.get());
  context->set_verify_mode(ssl::verify_peer);
  return context;
}

std::vector<Tcp::endpoint> LookUp(const std::string& host, uint16_t port) {
  // RFC 6761 makes these loopback, and curl agrees, but the C library does not.
  const std::string name = host.ends_with(".localhost") ? "localhost" : host;
  boost::asio::io_context io;
  error_code error;
  const auto found =
      Tcp::resolver(io).resolve(name, std::to_string(port), Tcp::resolver::numeric_service, error);
  std::vector<Tcp::endpoint> endpoints(found.begin(), found.end());
  std::ranges::stable_partition(endpoints, [](const auto& at) { return at.address().is_v4(); });
  return endpoints;
}

struct Transport::Tls {
  Tls(Socket& socket, TlsContext shared) : context(std::move(shared)), stream(socket, *context) {}

  TlsContext context;
  ssl::stream<Socket&> stream;
};

Transport::Transport(Socket socket, TlsContext tls) : socket_(std::move(socket)) {
  if (tls) tls_ = std::make_unique<Tls>(socket_, std::move(tls));
}

Transport::~Transport() = default;

void Transport::ShakeHandsAsServer(Ready ready) {
  if (!tls_) return ready({});
  tls_->stream.async_handshake(ssl::stream_base::server, std::move(ready));
}

void Transport::ShakeHandsAsClient(const std::string& host, Ready ready) {
  if (!tls_) return ready({});
  SSL* session = tls_->stream.native_handle();
  // This takes an address as well as a name.
  if (SSL_set1_host(session, host.c_str()) != 1) return ready(boost::asio::error::invalid_argument);
  if (!ParseAddress(host)) SSL_set_tlsext_host_name(session, host.c_str());
  tls_->stream.async_handshake(ssl::stream_base::client, std::move(ready));
}

void Transport::ReadSome(std::span<char> room, Moved moved) {
  const boost::asio::mutable_buffer buffer(room.data(), room.size());
  if (tls_) return tls_->stream.async_read_some(buffer, std::move(moved));
  socket_.async_read_some(buffer, std::move(moved));
}

void Transport::WriteAll(std::string_view bytes, Moved moved) {
  const boost::asio::const_buffer buffer(bytes.data(), bytes.size());
  if (tls_) return boost::asio::async_write(tls_->stream, buffer, std::move(moved));
  boost::asio::async_write(socket_, buffer, std::move(moved));
}

void Transport::Abort() {
  error_code ignored;
  ignored = socket_.set_option(Socket::linger(true, 0), ignored);
  Close();
}

void Transport::Close() {
  error_code ignored;
  ignored = socket_.close(ignored);
}

}  // namespace vtr::http
