#pragma once

#include <sys/eventfd.h>
#include <unistd.h>

#include <chrono>
#include <functional>
#include <zmq.hpp>

#include "lib/base/mailbox.h"

// What the two ends of the bus have in common. For lib/bus's own use.
namespace vtr::bus {

using Ticks = std::chrono::steady_clock;

inline constexpr auto kHeartbeat = std::chrono::milliseconds(500);

// A ZeroMQ socket belongs to one thread. Other threads post actions here for that one to run.
class SocketLoop {
 public:
  SocketLoop() = default;
  SocketLoop(const SocketLoop&) = delete;
  ~SocketLoop() { close(bell_); }

  void Post(std::function<void()> action) {
    if (actions_.Post(std::move(action)) == 1) Ring();
  }
  void Ring() const { eventfd_write(bell_, 1); }

  // Waits for `socket` (if it is open) to be readable, for an action or for `patience` to pass.
  // Then runs the actions.
  void Turn(zmq::socket_t& socket, std::chrono::milliseconds patience) {
    zmq_pollitem_t items[] = {{nullptr, bell_, ZMQ_POLLIN, 0}, {socket.handle(), 0, ZMQ_POLLIN, 0}};
    zmq_poll(items, socket ? 2 : 1, patience.count());
    eventfd_t rings = 0;
    eventfd_read(bell_, &rings);
    for (const auto& action : actions_.Take(absl::ZeroDuration())) action();
  }

 private:
  const int bell_ = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
  Mailbox<std::function<void()>> actions_;
};

inline zmq::socket_t OpenSocket(zmq::context_t& context, zmq::socket_type type,
                                std::string_view address) {
  zmq::socket_t socket(context, type);
  socket.set(zmq::sockopt::linger, 0);
  // With this on, an IPv4 address would be bound and reported in its IPv6 form.
  socket.set(zmq::sockopt::ipv6, address.find('[') != std::string_view::npos);
  // Ends a connection whose peer has vanished, and with it the messages queued for that peer.
  socket.set(zmq::sockopt::heartbeat_ivl, 5'000);
  socket.set(zmq::sockopt::heartbeat_timeout, 30'000);
  // Credit bounds the queues, so ZeroMQ need not drop anything.
  socket.set(zmq::sockopt::sndhwm, 0);
  socket.set(zmq::sockopt::rcvhwm, 0);
  return socket;
}

}  // namespace vtr::bus
