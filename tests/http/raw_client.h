#pragma once

#include <gtest/gtest.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <string>
#include <string_view>
#include <utility>

namespace vtr::http {

// A loopback client that sends exactly the bytes it is given. Its waits give up after a minute.
class RawClient {
 public:
  explicit RawClient(uint16_t port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    const timeval patience{.tv_sec = 60};
    setsockopt(socket_, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(socket_, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    EXPECT_EQ(connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address), 0);
  }
  RawClient(const RawClient&) = delete;
  ~RawClient() { close(socket_); }

  // False if the server has hung up.
  bool TrySend(std::string_view bytes) const {
    return std::cmp_equal(send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL), bytes.size());
  }

  RawClient& Send(std::string_view bytes) {
    EXPECT_TRUE(TrySend(bytes));
    return *this;
  }

  // Up to and with `end`; without one, until the server closes.
  std::string Receive(std::string_view end = "") const {
    std::string text;
    for (char c = 0; (end.empty() || !text.ends_with(end)) && recv(socket_, &c, 1, 0) == 1;) {
      text += c;
    }
    return text;
  }

  // Whether Receive would not wait.
  bool HasNews() const { return Poll(POLLIN, 0); }
  // Whether the server hangs up. It reads nothing.
  bool AwaitHangUp() const { return Poll(POLLRDHUP, 60'000); }

  int descriptor() const { return socket_; }

 private:
  bool Poll(short events, int patience_ms) const {
    pollfd watch{.fd = socket_, .events = events};
    return poll(&watch, 1, patience_ms) == 1;
  }

  const int socket_;
};

}  // namespace vtr::http
