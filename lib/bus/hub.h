#pragma once

#include <functional>
#include <memory>
#include <string>

#include "lib/base/result.h"
#include "lib/store/lease.h"
#include "vtr/bus/v1/bus.pb.h"

namespace vtr::bus {

// Tasks of a block go out before any others.
enum class Priority { kBlock, kBackground };

struct HubOptions {
  std::string host;
  uint16_t port = 0;  // 0 is any free one.
  std::string advertised_host;
  // Called once for each request, however often a gateway repeats it.
  std::function<void(const v1::RefreshRequest&)> on_refresh;
};

// The leader's end of the bus: one ROUTER socket under CURVE, with a key made for the occasion.
// It hands tasks to workers as their credit allows, and to others when a worker falls silent.
//
// Safe from any thread. Callbacks run on the hub's own thread, and never after it is destroyed.
class Hub {
 public:
  using Done = std::function<void(v1::Outcome)>;

  // Fails when the port cannot be bound.
  static Result<std::unique_ptr<Hub>> Start(HubOptions options);
  virtual ~Hub() = default;

  virtual store::BusAddress address() const = 0;

  // Calls `done` once, when some worker has done the task. Tasks with the same `affinity` go to the
  // same worker while it has room, so that they can share a connection.
  virtual void Submit(v1::Task task, Priority priority, size_t affinity, Done done) = 0;

  // These two go to every gateway.
  virtual void AnnounceCommit() = 0;
  virtual void AnswerRefresh(uint64_t id, int64_t revision) = 0;
};

}  // namespace vtr::bus
