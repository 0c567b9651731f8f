#pragma once

#include <cstdint>
#include <string>

#include "cli/supervisor/descriptor.h"

namespace vtr::test {

// A loopback port that the system gives to nobody else for as long as this lives. A server that is
// told the number can still listen on it; until one does, connections are refused.
class ReservedPort {
 public:
  ReservedPort();

  std::string number() const { return std::to_string(number_); }
  // As in "http://127.0.0.1:40000".
  std::string url() const { return "http://127.0.0.1:" + number(); }

  // Listens on it, so that no server can.
  void Occupy();
  // For accepting connections after Occupy. It does not block.
  int descriptor() const { return socket_.number(); }

 private:
  supervisor::Descriptor socket_;
  uint16_t number_ = 0;
};

}  // namespace vtr::test
