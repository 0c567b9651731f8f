#pragma once

#include <array>
#include <mutex>
#include <thread>
#include <vector>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "tests/http/raw_client.h"

namespace vtr::http {

// A CONNECT proxy on loopback. Whatever host it is asked for, it dials that port of 127.0.0.1.
class LoopbackProxy {
 public:
  // `login` is the "user:password" that it demands, if any.
  explicit LoopbackProxy(std::string login = "") : login_(std::move(login)) {
    auto* address = reinterpret_cast<sockaddr*>(&address_);
    socklen_t size = sizeof address_;
    if (bind(listener_, address, size) != 0 || listen(listener_, SOMAXCONN) != 0 ||
        getsockname(listener_, address, &size) != 0) {
      throw std::runtime_error("the proxy cannot listen");
    }
    acceptor_ = std::jthread([this](const std::stop_token& stop) { Accept(stop); });
  }

  ~LoopbackProxy() {
    acceptor_ = {};
    close(listener_);
  }

  // As in "127.0.0.1:40000".
  std::string authority() const { return fmt::format("127.0.0.1:{}", ntohs(address_.sin_port)); }

  // From now on, targets that start with `prefix` get this status.
  void Refuse(std::string prefix, int status) {
    const std::lock_guard lock(mutex_);
    refusal_ = {std::move(prefix), status};
  }

  // The "host:port" of each CONNECT so far, granted or not.
  std::vector<std::string> targets() const {
    const std::lock_guard lock(mutex_);
    return targets_;
  }

 private:
  static constexpr int kGlanceMs = 50;

  void Accept(const std::stop_token& stop) {
    std::vector<std::jthread> tunnels;
    for (pollfd watch{.fd = listener_, .events = POLLIN}; !stop.stop_requested();) {
      if (poll(&watch, 1, kGlanceMs) != 1) continue;
      tunnels.emplace_back(
          [this, stop, client = accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC)] {
            Serve(client, stop);
            close(client);
          });
    }
  }

  void Serve(int client, const std::stop_token& stop) {
    std::string head;
    for (char c = 0; !head.ends_with("\r\n\r\n"); head += c) {
      if (recv(client, &c, 1, 0) != 1) return;
    }
    const std::string_view target = Split(head, ' ').at(1);
    const int status = Judge(head, target);
    const std::string reply = fmt::format("HTTP/1.1 {} \r\n\r\n", status);
    send(client, reply.data(), reply.size(), MSG_NOSIGNAL);
    if (status != 200) return;
    const RawClient host(ParseInt(Split(target, ':').back()).value());
    Relay(client, host.descriptor(), stop);
  }

  int Judge(std::string_view head, std::string_view target) {
    if (!head.starts_with("CONNECT ")) return 405;
    const std::lock_guard lock(mutex_);
    targets_.emplace_back(target);
    const std::string line =
        fmt::format("\r\nProxy-Authorization: Basic {}\r\n", Base64Encode(login_));
    if (!login_.empty() && head.find(line) == head.npos) return 407;
    return target.starts_with(refusal_.first) ? refusal_.second : 200;
  }

  static void Relay(int client, int host, const std::stop_token& stop) {
    pollfd ends[] = {{.fd = client, .events = POLLIN}, {.fd = host, .events = POLLIN}};
    for (std::array<char, 16384> bytes; !stop.stop_requested();) {
      if (poll(ends, 2, kGlanceMs) < 1) continue;
      const size_t from = ends[0].revents != 0 ? 0 : 1;
      const ssize_t size = recv(ends[from].fd, bytes.data(), bytes.size(), 0);
      if (size <= 0 || send(ends[1 - from].fd, bytes.data(), size, MSG_NOSIGNAL) != size) return;
    }
  }

  const std::string login_;
  const int listener_ = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  sockaddr_in address_{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
  mutable std::mutex mutex_;
  std::pair<std::string, int> refusal_ = {"", 200};
  std::vector<std::string> targets_;
  std::jthread acceptor_;
};

}  // namespace vtr::http
