#pragma once

#include <absl/container/flat_hash_map.h>

#include <list>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include "lib/base/containers.h"

namespace vtr {

// Keeps the most recently used values, up to a total cost (usually bytes). Safe from any thread.
template <typename T>
class LruCache {
 public:
  explicit LruCache(size_t capacity) : capacity_(capacity) {}

  // Null when absent.
  std::shared_ptr<const T> Find(std::string_view key) {
    const std::lock_guard lock(mutex_);
    const auto found = index_.find(key);
    if (found == index_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return found->second->value;
  }

  // Returns the value, whether or not there was room to keep it.
  std::shared_ptr<const T> Put(std::string key, T value, size_t cost) {
    auto shared = std::make_shared<const T>(std::move(value));
    const std::lock_guard lock(mutex_);
    if (const auto old = index_.find(key); old != index_.end()) Erase(old->second);
    if (cost > capacity_) return shared;
    entries_.push_front({std::move(key), shared, cost});
    index_.emplace(entries_.front().key, entries_.begin());
    for (used_ += cost; used_ > capacity_;) Erase(std::prev(entries_.end()));
    return shared;
  }

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const T> value;
    size_t cost;
  };
  using Position = typename std::list<Entry>::iterator;

  void Erase(Position position) {
    used_ -= position->cost;
    index_.erase(position->key);
    entries_.erase(position);
  }

  const size_t capacity_;
  std::mutex mutex_;
  size_t used_ = 0;
  std::list<Entry> entries_;
  absl::flat_hash_map<std::string_view, Position, StringHash, std::equal_to<>> index_;
};

}  // namespace vtr
