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

// The tasks of one kind that are waiting or under way, and the workers that take such tasks.
struct Workload {
  size_t tasks = 0;
  size_t workers = 0;
};

struct HubOptions {
  std::string host;
  uint16_t port = 0;  // 0 is any free one.
  std::string advertised_host;
  // Called once for each request, however often a gateway repeats it.
  std::function<void(const v1::RefreshRequest&)> on_refresh;
};

// The leader's end of the bus: one ROUTER socket under CURVE, with a key made for the occasion.
// It hands tasks to workers as their credit allows, and to others when a worker is lost.
//
// Safe from any thread. Callbacks run on the hub's own thread, and never after it is destroyed.
class Hub {
 public:
  using Done = std::function<void(v1::Outcome)>;

  // Fails when the port cannot be bound.
  static Result<std::unique_ptr<Hub>> Start(HubOptions options);
  virtual ~Hub() = default;

  virtual store::BusAddress address() const = 0;

  // Calls `done` once, when some worker has done the task or it is set aside. An AssessTask that
  // fails a worker is split by subject, and `done` is called for each part. Tasks with the same
  // `affinity` go to the same worker while it has room, so that they can share a connection.
  virtual void Submit(v1::Task task, Priority priority, size_t affinity, Done done) = 0;

  // As of the last half second.
  virtual Workload WorkloadOf(v1::Role role) const = 0;

  // These two go to every gateway.
  virtual void AnnounceCommit() = 0;
  virtual void AnswerRefresh(uint64_t id, int64_t revision) = 0;
};

}  // namespace vtr::bus
