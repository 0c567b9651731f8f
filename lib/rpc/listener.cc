#include "lib/rpc/listener.h"

#include <netdb.h>
#include <netinet/tcp.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "lib/base/stop.h"

namespace vtr::rpc {
namespace {

constexpr absl::Duration kLeastRecountInterval = absl::Milliseconds(100);
constexpr absl::Duration kPauseAfterError = absl::Milliseconds(20);

// 0 if it is not open. By path, since another thread may be closing the descriptor.
ino_t InodeOf(int descriptor) {
  struct stat file{};
  return stat(fmt::format("/proc/self/fd/{}", descriptor).c_str(), &file) == 0 ? file.st_ino : 0;
}

// The HTTP server takes up to three quarters.
size_t ShareOfOpenFiles() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  return limit.rlim_cur / 8;
}

bool ListenOn(int socket, const addrinfo& address) {
  const int on = 1;
  // Accepted sockets inherit TCP_NODELAY.
  return setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
         setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0 &&
         bind(socket, address.ai_addr, address.ai_addrlen) == 0 && listen(socket, SOMAXCONN) == 0;
}

}  // namespace

Result<std::unique_ptr<Listener>> Listener::Bind(const std::string& host, uint16_t port,
                                                 size_t most_connections) {
  const addrinfo wanted = {.ai_socktype = SOCK_STREAM};
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0) {
    return Fail(Code::kInvalid, "cannot listen for gRPC on {}: no such host", host);
  }
  const std::unique_ptr<addrinfo, void (*)(addrinfo*)> address(found, freeaddrinfo);
  most_connections = std::min(most_connections, ShareOfOpenFiles());
  std::unique_ptr<Listener> listener(
      new Listener(socket(address->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0), most_connections));
  if (ListenOn(listener->socket_, *address)) return listener;
  return Fail(Code::kInvalid, "cannot listen for gRPC on {} port {}: {}", host, port,
              std::generic_category().message(errno));
}

Listener::~Listener() {
  thread_.request_stop();
  // This ends a waiting accept.
  shutdown(socket_, SHUT_RDWR);
  if (thread_.joinable()) thread_.join();
  close(socket_);
}

uint16_t Listener::port() const {
  // An IPv4 address has its port in the same place.
  sockaddr_in6 address{};
  socklen_t size = sizeof address;
  getsockname(socket_, reinterpret_cast<sockaddr*>(&address), &size);
  return ntohs(address.sin6_port);
}

void Listener::Start(Serve serve) {
  thread_ = std::jthread([this, serve = std::move(serve)](const std::stop_token& stop) {
    while (!stop.stop_requested()) Accept(serve, stop);
  });
}

void Listener::Accept(const Serve& serve, const std::stop_token& stop) {
  const int client = accept4(socket_, nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC);
  if (client < 0) {
    Sleep(kPauseAfterError, stop);
    return;
  }
  served_.erase(client);
  if (!HasRoom()) {
    close(client);
    return;
  }
  served_[client] = InodeOf(client);
  serve(client);
}

bool Listener::HasRoom() {
  if (served_.size() >= most_connections_ && Now() - counted_at_ >= kLeastRecountInterval) {
    std::erase_if(served_, [](const auto& entry) {
      return entry.second == 0 || InodeOf(entry.first) != entry.second;
    });
    counted_at_ = Now();
  }
  return served_.size() < most_connections_;
}

}  // namespace vtr::rpc
