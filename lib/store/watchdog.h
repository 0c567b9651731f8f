#pragma once

#include <absl/time/time.h>

#include <atomic>
#include <chrono>

// For lib/store's own use.
namespace vtr::store {

// Cuts a connection whose server has not answered in time, which ends the call that waits on it.
// TCP cannot tell: the kernel of a frozen server, or a proxy before a lost one, still answers.
class Watchdog {
 public:
  explicit Watchdog(int socket);
  Watchdog(const Watchdog&) = delete;
  ~Watchdog();

  // Cuts the connection unless Rest is called within `patience`.
  void Watch(absl::Duration patience);
  void Rest() { deadline_ = kNever; }

  // From any thread.
  void Cut();
  bool has_cut() const { return has_cut_; }

 private:
  class Kennel;
  using Time = std::chrono::steady_clock::time_point;
  static constexpr Time kNever = Time::max();

  // A duplicate, so that its number cannot come to mean another file when libpq closes its own.
  const int socket_;
  std::atomic<Time> deadline_ = kNever;
  std::atomic<bool> has_cut_ = false;
};

}  // namespace vtr::store
