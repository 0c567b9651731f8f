#pragma once

#include <memory>
#include <mutex>
#include <stop_token>
#include <string>
#include <thread>

#include "lib/base/mailbox.h"
#include "lib/store/head.h"
#include "services/gateway/core/cache.h"

namespace vtr::gateway {

// What the gateway last learned from the database. Immutable; a request takes one and keeps it.
struct View {
  store::Head head;
  // Of the head's revision; nothing before the first.
  OptionalTime committed_at;
  // Views of one lineage are of one history. A restore, or a fail-over to a replica that was
  // behind, starts another.
  int64_t lineage = 0;
  bool database_connected = false;
  // Stops once the database is found to be down, or the keeper is stopped.
  std::stop_token loss;
  // Good for every revision up to the head's.
  std::shared_ptr<Cache> cache;
  // Why there is no head, when the database is of no use to this program.
  std::optional<Error> fatal;

  // Whether every reachable registry, and the primary one at least, has had its initial sync.
  bool IsReady() const;
  std::optional<store::SyncProgress> progress() const {
    return head.progress.total > 0 ? std::optional(head.progress) : std::nullopt;
  }
  bool HasLostDatabase() const { return !database_connected && head.height(); }
};

// Keeps the view current: it polls the head, and at once when it is told of a commit. While the
// database is down, the last view stays in use. Safe from any thread.
class ViewKeeper {
 public:
  // `on_poll` runs on the keeper's thread, with each new view.
  ViewKeeper(const std::string& database_url, size_t cache_bytes,
             std::function<void(const View&)> on_poll);

  std::shared_ptr<const View> view() const;
  void Wake() { wakes_.Post({}); }
  // Returns once `on_poll` has run for the last time.
  void Stop() { thread_ = {}; }

 private:
  void Run(const std::stop_token& stop);
  Result<View> Poll(const View& last);
  Result<bool> StillHolds(const View& view);

  store::Database database_;
  const size_t cache_bytes_;
  const std::function<void(const View&)> on_poll_;
  mutable std::mutex mutex_;
  std::shared_ptr<const View> view_ = std::make_shared<const View>();
  std::stop_source loss_;
  Mailbox<std::monostate> wakes_;
  std::jthread thread_;
};

}  // namespace vtr::gateway
