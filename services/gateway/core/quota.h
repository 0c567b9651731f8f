#pragma once

#include <atomic>
#include <memory>

namespace vtr::gateway {

// A fixed number of places. Safe from any thread.
class Quota {
 public:
  // It is given back when its last copy goes, which may be after the Quota.
  using Place = std::shared_ptr<const void>;

  explicit Quota(int places) : free_(std::make_shared<std::atomic<int>>(places)) {}

  // Null when all are taken.
  Place Take() {
    for (int free = *free_; free > 0;) {
      if (free_->compare_exchange_weak(free, free - 1)) {
        return {free_.get(), [count = free_](const void*) { ++*count; }};
      }
    }
    return nullptr;
  }

 private:
  const std::shared_ptr<std::atomic<int>> free_;
};

}  // namespace vtr::gateway
