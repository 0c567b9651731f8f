#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/store/changes.h"
#include "services/gateway/core/core.h"

// The stream of verdict changes, for gRPC and GraphQL alike.
namespace vtr::gateway {

inline constexpr size_t kMostWatchedDids = 1000;

struct ChangeEvent {
  // Resumes after this event, on any gateway.
  std::string cursor;
  store::VerdictChange change;
};

Result<std::vector<ChangeEvent>> WithCursors(store::Database& database,
                                             std::vector<store::VerdictChange> changes);

struct WatchRequest {
  // Empty for all DIDs.
  std::vector<std::string> dids;
  // Nothing starts at the committed head, as it is when Watch is called.
  std::optional<std::string> after;
};

// A cursor from which a watch gives every change that is not in this snapshot.
std::string ChangeCursorOf(const Snapshot& snapshot);

// One subscriber's place in the stream. Events are read from the database in order, a batch at a
// time and only when asked for, so there is no gap and a slow subscriber holds nothing up.
// Safe from any thread. Destroying it ends the watch, though a callback that has already started
// may still be running.
class Watch {
 public:
  using Callback = std::function<void(Result<std::vector<ChangeEvent>>)>;

  // Fails with kInvalid for a bad DID or cursor, and kUnavailable before the initial sync or past
  // the limit on subscribers.
  static Result<std::unique_ptr<Watch>> Start(Core& core, WatchRequest request);
  virtual ~Watch() = default;

  // Calls `done` once, on another thread, when there are events: at least one and at most 500. Call
  // again only after that. It waits out a database that is down, and fails only with kGone, for a
  // cursor older than the history or of commits that the database has lost.
  virtual void Next(Callback done) = 0;
};

}  // namespace vtr::gateway
