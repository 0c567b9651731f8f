#pragma once

#include <functional>
#include <list>
#include <mutex>

#include "services/gateway/core/view.h"

namespace vtr::gateway {

// Requests that wait for a later view. They hold no thread meanwhile. Safe from any thread.
class Waiters {
 public:
  struct Waiter {
    std::function<bool(const View&)> is_ready;
    store::Patience patience;
    std::function<void()> then;
  };

  // The view is taken under the lock, so that none can come between the test and the wait.
  void Add(Waiter waiter, const ViewKeeper& keeper) {
    std::unique_lock lock(mutex_);
    if (!IsOver(waiter, *keeper.view())) return waiting_.push_back(std::move(waiter));
    lock.unlock();
    waiter.then();
  }

  // Call with each new view.
  void Release(const View& view) {
    std::list<Waiter> released;
    std::unique_lock lock(mutex_);
    for (auto next = waiting_.begin(); next != waiting_.end();) {
      const auto waiter = next++;
      if (IsOver(*waiter, view)) released.splice(released.end(), waiting_, waiter);
    }
    lock.unlock();
    for (const Waiter& waiter : released) waiter.then();
  }

 private:
  static bool IsOver(const Waiter& waiter, const View& view) {
    return waiter.patience.IsOver() || waiter.is_ready(view);
  }

  std::mutex mutex_;
  std::list<Waiter> waiting_;
};

}  // namespace vtr::gateway
