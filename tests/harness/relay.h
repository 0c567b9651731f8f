#pragma once

#include <list>
#include <mutex>
#include <string>
#include <thread>

#include "cli/supervisor/descriptor.h"
#include "tests/harness/port.h"

namespace vtr::test {

// A stretch of network that can fail: it carries TCP connections on a loopback port to a Unix
// socket, such as PostgreSQL's. Safe from any thread.
class Relay {
 public:
  enum class State {
    kOpen,
    // Every connection, old or new, is reset.
    kResetting,
    // Nothing passes either way, not even the end of a connection. Nothing is lost either, so the
    // connections carry on when it opens again.
    kSilent,
  };

  explicit Relay(std::string socket_path);

  const ReservedPort& port() const { return port_; }

  // It holds from the moment that this returns.
  void Set(State state);

 private:
  struct End {
    supervisor::Descriptor socket;
    // From the other end.
    std::string unsent;
  };
  struct Link {
    End client;
    End server;
  };

  void AwaitTraffic();
  void Accept();
  void ResetLinks();
  void Carry();
  // False once the link has ended.
  static bool Pass(End& from, End& to);

  const std::string socket_path_;
  ReservedPort port_;
  std::mutex mutex_;
  State state_ = State::kOpen;
  std::list<Link> links_;
  std::jthread thread_;
};

}  // namespace vtr::test
