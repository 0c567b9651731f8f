#pragma once

#include <functional>
#include <memory>
#include <string>

#include "vtr/bus/v1/bus.pb.h"

namespace vtr::bus {

struct SpokeOptions {
  std::string database_url;
  v1::Role role = v1::ROLE_UNSPECIFIED;
  // How many tasks it takes at once.
  uint32_t capacity = 0;
  // Runs on the spoke's thread, and must not block.
  std::function<void(v1::FromLeader)> on_message;
};

// A worker's or a gateway's end of the bus. It finds the leader in the database, and looks again
// whenever the leader falls silent. Safe from any thread.
class Spoke {
 public:
  static std::unique_ptr<Spoke> Start(SpokeOptions options);
  virtual ~Spoke() = default;

  // Only its outcomes and refreshes are used. They are dropped while there is no leader.
  virtual void Send(v1::ToLeader message) = 0;
};

}  // namespace vtr::bus
