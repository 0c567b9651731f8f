#pragma once

#include <atomic>
#include <functional>
#include <list>
#include <memory>
#include <mutex>
#include <optional>

#include "lib/http/internal/loop.h"
#include "lib/http/server.h"

// What the connections of one server share: seats, and memory for messages on their way.
namespace vtr::http {

// One connection's part of a budget of bytes. An ordinary message is not counted, so that clients
// who use the budget up with large ones do not stop the rest.
class Allowance {
 public:
  static constexpr size_t kFreeBytes = size_t{16} << 10;

  Allowance(std::atomic<size_t>& used, size_t budget) : used_(used), budget_(budget) {}
  Allowance(const Allowance&) = delete;
  ~Allowance() { Release(); }

  // Makes it `bytes` in all. False, and nothing is held, if others leave no room for that.
  [[nodiscard]] bool Hold(size_t bytes);
  void Release();

 private:
  std::atomic<size_t>& used_;
  const size_t budget_;
  size_t held_ = 0;
};

class Seat;

// Safe from any thread.
class Capacity : public std::enable_shared_from_this<Capacity> {
 public:
  explicit Capacity(const ServerLimits& limits) : limits_(limits) {}

  // In a full house it evicts the connection that has waited longest for its client, and is null if
  // none has waited long. `evict` is called under a lock, on any thread, and must only post.
  std::unique_ptr<Seat> Admit(std::function<void()> evict);

 private:
  friend class Seat;

  bool EvictOne();

  const ServerLimits limits_;
  std::atomic<size_t> request_bytes_ = 0;
  std::atomic<size_t> reply_bytes_ = 0;
  std::mutex mutex_;
  size_t seated_ = 0;
  size_t websockets_ = 0;
  std::list<Seat*> waiting_;  // The longest wait first.
};

// One connection's place in the server. For that connection's thread.
class Seat {
 public:
  Seat(std::shared_ptr<Capacity> capacity, std::function<void()> evict);
  ~Seat();

  // From the first of these to the second, it waits for its client and may be evicted.
  void BeginWait();
  void EndWait();

  // WebSockets are never evicted, so they may not take every seat. False when they have their
  // share.
  [[nodiscard]] bool KeepForWebSocket();

  Allowance& request() { return request_; }
  Allowance& reply() { return reply_; }

 private:
  friend class Capacity;

  // Under the lock.
  void LeaveLine();

  const std::shared_ptr<Capacity> capacity_;
  const std::function<void()> evict_;
  Allowance request_;
  Allowance reply_;
  bool is_websocket_ = false;
  std::optional<std::list<Seat*>::iterator> place_in_line_;
  Clock::time_point waiting_since_;
};

}  // namespace vtr::http
