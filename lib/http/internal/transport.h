#pragma once

#include <boost/asio/ip/tcp.hpp>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/http/certificate.h"
#include "lib/http/internal/loop.h"

namespace boost::asio::ssl {
class context;
}

namespace vtr::http {

using Tcp = boost::asio::ip::tcp;
using Socket = Tcp::socket::rebind_executor<Loop::Executor>::other;
using boost::system::error_code;

// Null means no TLS.
using TlsContext = std::shared_ptr<boost::asio::ssl::context>;

Result<TlsContext> MakeServerTls(const TlsIdentity& identity);
Result<TlsContext> MakeClientTls(const std::string& extra_ca_file);

// IPv4 first; empty when the name is unknown. It blocks.
std::vector<Tcp::endpoint> LookUp(const std::string& host, uint16_t port);

// A TCP connection with or without TLS. Its callbacks are plain functions, so that the templates of
// Asio's TLS and of Beast are each compiled once, and not for every pairing. The caller keeps it,
// and the bytes that it was given, alive until they have run.
class Transport {
 public:
  using Ready = std::function<void(error_code)>;
  using Moved = std::function<void(error_code, size_t bytes)>;

  Transport(Socket socket, TlsContext tls);
  ~Transport();

  // Without TLS these call back at once.
  void ShakeHandsAsServer(Ready ready);
  void ShakeHandsAsClient(const std::string& host, Ready ready);

  void ReadSome(std::span<char> room, Moved moved);
  void WriteAll(std::string_view bytes, Moved moved);

  // Pending operations fail.
  void Close();
  // The same, but the system also throws away what the peer has not taken.
  void Abort();
  Socket& socket() { return socket_; }

 private:
  struct Tls;

  Socket socket_;
  std::unique_ptr<Tls> tls_;
};

}  // namespace vtr::http
