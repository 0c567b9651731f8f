#include "tests/harness/relay.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <array>
#include <cerrno>
#include <vector>

namespace vtr::test {
namespace {

using supervisor::Descriptor;

// How soon the thread sees a change of state.
constexpr int kPollMilliseconds = 20;

// Not open if nothing listens there.
Descriptor ConnectTo(const std::string& path) {
  Descriptor connection(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  sockaddr_un address = {.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  const auto* name = reinterpret_cast<const sockaddr*>(&address);
  return connect(connection.number(), name, sizeof address) == 0 ? std::move(connection)
                                                                 : Descriptor();
}

void ResetOnClose(const Descriptor& connection) {
  const linger at_once = {.l_onoff = 1, .l_linger = 0};
  setsockopt(connection.number(), SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
}

}  // namespace

Relay::Relay(std::string socket_path) : socket_path_(std::move(socket_path)) {
  port_.Occupy();
  thread_ = std::jthread([this](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      AwaitTraffic();
      Carry();
    }
  });
}

void Relay::Set(State state) {
  const std::lock_guard lock(mutex_);
  state_ = state;
  if (state == State::kResetting) ResetLinks();
}

void Relay::AwaitTraffic() {
  std::vector<pollfd> watched;
  const auto watch = [&](const End& end, const End& other) {
    if (other.unsent.empty()) watched.push_back({.fd = end.socket.number(), .events = POLLIN});
    if (!end.unsent.empty()) watched.push_back({.fd = end.socket.number(), .events = POLLOUT});
  };
  if (const std::lock_guard lock(mutex_); state_ != State::kSilent) {
    watched.push_back({.fd = port_.descriptor(), .events = POLLIN});
    for (const Link& link : links_) {
      watch(link.client, link.server);
      watch(link.server, link.client);
    }
  }
  poll(watched.data(), watched.size(), kPollMilliseconds);
}

void Relay::Carry() {
  const std::lock_guard lock(mutex_);
  if (state_ == State::kSilent) return;
  Accept();
  links_.remove_if([](Link& link) {
    return !Pass(link.client, link.server) || !Pass(link.server, link.client);
  });
}

void Relay::Accept() {
  Descriptor client(accept4(port_.descriptor(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK));
  if (!client.is_open()) return;
  Descriptor server = state_ == State::kOpen ? ConnectTo(socket_path_) : Descriptor();
  if (!server.is_open()) return ResetOnClose(client);
  const int on = 1;
  setsockopt(client.number(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  links_.push_back({{std::move(client)}, {std::move(server)}});
}

void Relay::ResetLinks() {
  for (const Link& link : links_) ResetOnClose(link.client.socket);
  links_.clear();
}

bool Relay::Pass(End& from, End& to) {
  if (to.unsent.empty()) {
    std::array<char, 65536> buffer;
    const ssize_t received = recv(from.socket.number(), buffer.data(), buffer.size(), 0);
    if (received <= 0) return received < 0 && errno == EAGAIN;
    to.unsent.assign(buffer.data(), received);
  }
  const ssize_t sent = send(to.socket.number(), to.unsent.data(), to.unsent.size(), MSG_NOSIGNAL);
  if (sent < 0) return errno == EAGAIN;
  to.unsent.erase(0, sent);
  return true;
}

}  // namespace vtr::test
