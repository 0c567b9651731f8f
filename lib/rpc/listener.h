#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <thread>

#include "lib/base/result.h"
#include "lib/base/time.h"

namespace vtr::rpc {

// Accepts TCP connections on gRPC's behalf, since gRPC cannot be told how many to take. One past
// the limit is closed at once, which its client sees as UNAVAILABLE.
class Listener {
 public:
  // Takes a socket, and closes it when it is done with it. It runs on the listener's thread.
  using Serve = std::function<void(int socket)>;

  // Port 0 is any free one. The limit shrinks to fit the open-file limit. Fails with kInvalid.
  static Result<std::unique_ptr<Listener>> Bind(const std::string& host, uint16_t port,
                                                size_t most_connections);
  ~Listener();

  uint16_t port() const;
  void Start(Serve serve);

 private:
  Listener(int socket, size_t most_connections)
      : socket_(socket), most_connections_(most_connections) {}

  void Accept(const Serve& serve, const std::stop_token& stop);
  bool HasRoom();

  const int socket_;
  const size_t most_connections_;
  // By descriptor. Nothing says when one is closed, but it then stops leading to its inode.
  std::map<int, ino_t> served_;
  absl::Time counted_at_;
  std::jthread thread_;
};

}  // namespace vtr::rpc
