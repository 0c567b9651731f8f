#pragma once

#include <absl/time/time.h>

#include <condition_variable>
#include <deque>
#include <limits>
#include <mutex>
#include <stop_token>
#include <vector>

namespace vtr {

// A queue between threads.
template <typename T>
class Mailbox {
 public:
  // Returns how many items are now waiting.
  size_t Post(T item) {
    std::unique_lock lock(mutex_);
    items_.push_back(std::move(item));
    const size_t size = items_.size();
    lock.unlock();
    arrived_.notify_one();
    return size;
  }

  // Up to `most` items, oldest first. Waits for the first; empty after `patience` or a stop.
  std::vector<T> Take(absl::Duration patience, const std::stop_token& stop = {},
                      size_t most = std::numeric_limits<size_t>::max()) {
    std::unique_lock lock(mutex_);
    if (patience > absl::ZeroDuration()) {
      arrived_.wait_for(lock, stop, absl::ToChronoMicroseconds(patience),
                        [this] { return !items_.empty(); });
    }
    std::vector<T> taken;
    for (; !items_.empty() && taken.size() < most; items_.pop_front()) {
      taken.push_back(std::move(items_.front()));
    }
    return taken;
  }

  size_t size() const {
    const std::lock_guard lock(mutex_);
    return items_.size();
  }

 private:
  mutable std::mutex mutex_;
  std::condition_variable_any arrived_;
  std::deque<T> items_;
};

}  // namespace vtr
