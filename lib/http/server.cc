#include "lib/http/server.h"

#include <absl/time/clock.h>
#include <fcntl.h>

#include <algorithm>
#include <vector>

#include "lib/http/internal/connection.h"
#include "lib/http/internal/loop.h"
#include "lib/http/internal/open_files.h"
#include "lib/http/internal/transport.h"

namespace vtr::http {
namespace {

using Acceptor = Tcp::acceptor::rebind_executor<Loop::Executor>::other;

// Connections that are only being told 503. Past this many, further ones are closed unanswered.
constexpr size_t kMostTurnedAway = 1024;

// What the listener shares with the server, which outlives it.
struct Site {
  Venue venue;
  // Seated or not.
  size_t most_sockets = 0;
  TlsContext tls;
  std::vector<std::shared_ptr<Loop>> loops;

  // The connections and the listener.
  size_t population() const {
    size_t residents = 0;
    for (const auto& loop : loops) residents += loop->population();
    return residents;
  }
};

// Lives on the first loop, and deals connections out to all of them.
class Listener final : public Resident, public std::enable_shared_from_this<Listener> {
 public:
  explicit Listener(const Site& site) : site_(site), acceptor_(site.loops.front()->executor()) {}

  // Returns the port.
  Result<uint16_t> Bind(const std::string& host, uint16_t port) {
    const std::vector<Tcp::endpoint> endpoints = LookUp(host, port);
    if (endpoints.empty()) return Fail(Code::kInvalid, "cannot listen on {}: no such host", host);
    try {
      acceptor_.open(endpoints.front().protocol());
      fcntl(acceptor_.native_handle(), F_SETFD, FD_CLOEXEC);
      acceptor_.set_option(Acceptor::reuse_address(true));
      // Accepted sockets inherit it.
      acceptor_.set_option(Tcp::no_delay(true));
      acceptor_.bind(endpoints.front());
      acceptor_.listen();
      return acceptor_.local_endpoint().port();
    } catch (const boost::system::system_error& error) {
      return Fail(Code::kUnavailable, "cannot listen on {} port {}: {}", host, port,
                  error.code().message());
    }
  }

  void Start() override { Accept(); }

  // Takes up accepting again after an error.
  void Tick(Clock::time_point) override { Accept(); }

  void Drop() override {
    error_code ignored;
    ignored = acceptor_.close(ignored);
    site_.loops.front()->Release(shared_from_this());
  }

 private:
  void Accept() {
    if (accepting_) return;
    accepting_ = true;
    const std::shared_ptr<Loop>& loop = site_.loops[accepted_++ % site_.loops.size()];
    acceptor_.async_accept(loop->executor(),
                           [self = shared_from_this(), &loop](error_code error, Socket socket) {
                             self->accepting_ = false;
                             // One that was accepted just before the listener closed has nowhere to
                             // go.
                             if (!error && self->acceptor_.is_open())
                               self->Serve(loop, std::move(socket));
                           });
  }

  void Serve(const std::shared_ptr<Loop>& loop, Socket socket) {
    fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
    if (site_.population() <= site_.most_sockets) {
      ServeHttp(loop, std::make_unique<Transport>(std::move(socket), site_.tls), site_.venue);
    }
    Accept();
  }

  const Site& site_;
  Acceptor acceptor_;
  bool accepting_ = false;
  size_t accepted_ = 0;
};

class AsioServer final : public Server {
 public:
  AsioServer(Site site, int threads) : site_(std::move(site)) {
    const ServerLimits& limits = site_.venue.limits;
    const absl::Duration tick_period =
        std::clamp(std::min(limits.header_timeout, limits.idle_timeout) / 4, absl::Milliseconds(10),
                   absl::Milliseconds(500));
    for (int i = 0; i < threads; ++i) site_.loops.push_back(std::make_shared<Loop>(tick_period));
  }

  // The listener's loop goes first, so that the others get no more connections.
  ~AsioServer() override {
    for (const auto& loop : site_.loops) loop->Stop();
  }

  Status Listen(const std::string& host, uint16_t port) {
    auto listener = std::make_shared<Listener>(site_);
    ASSIGN_OR_RETURN(port_, listener->Bind(host, port));
    site_.loops.front()->Admit(std::move(listener));
    return {};
  }

  uint16_t port() const override { return port_; }

  void Drain(absl::Time deadline) override {
    for (const auto& loop : site_.loops) loop->Drain();
    while (site_.population() > 0 && absl::Now() < deadline) absl::SleepFor(absl::Milliseconds(5));
  }

 private:
  Site site_;
  uint16_t port_ = 0;
};

}  // namespace

Result<std::unique_ptr<Server>> Server::Start(ServerOptions options, Handler handler) {
  const size_t files = RaiseOpenFileLimit();
  ServerLimits& limits = options.limits;
  limits.connections = std::min(limits.connections, files * 3 / 4);
  limits.header_timeout = std::min(limits.header_timeout, limits.request_timeout);
  Site site{.venue = {limits, std::move(handler), std::make_shared<Capacity>(limits)},
            .most_sockets = limits.connections + std::min(kMostTurnedAway, files / 8)};
  if (options.tls) {
    ASSIGN_OR_RETURN(site.tls, MakeServerTls(*options.tls));
  }
  auto server = std::make_unique<AsioServer>(std::move(site), std::max(options.threads, 1));
  RETURN_IF_ERROR(server->Listen(options.host, options.port));
  return server;
}

}  // namespace vtr::http
