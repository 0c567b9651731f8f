#pragma once

#include <absl/time/time.h>

#include <atomic>
#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <chrono>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <unordered_set>

namespace vtr::http {

using Clock = std::chrono::steady_clock;

inline Clock::time_point After(absl::Duration wait) {
  return Clock::now() + absl::ToChronoMilliseconds(std::min(wait, absl::Hours(24 * 365)));
}

// Something that lives on a loop, such as a connection. The loop calls these on its own thread.
class Resident {
 public:
  virtual ~Resident() = default;

  virtual void Start() = 0;
  // Comes at intervals, which is far cheaper than setting a timer for each request.
  virtual void Tick(Clock::time_point /*now*/) {}
  // Finishes what it has begun, and then leaves the loop.
  virtual void Drain() { Drop(); }
  // Ends all its work at once and leaves the loop.
  virtual void Drop() = 0;
};

// A thread with an io_context of its own, so that nothing on it needs a lock or a strand.
class Loop {
 public:
  using Executor = boost::asio::io_context::executor_type;

  explicit Loop(absl::Duration tick_period);

  // Drops every resident and ends the thread. The owner must call it; others may then still hold
  // the loop and post to it, in vain.
  void Stop();

  // These five are safe from any thread.
  void Post(std::function<void()> task);
  void Admit(std::shared_ptr<Resident> resident);
  // Drains every resident, and any that comes later.
  void Drain();
  size_t population() const { return population_; }
  bool IsCurrent() { return executor().running_in_this_thread(); }

  void Release(const std::shared_ptr<Resident>& resident);
  Executor executor() { return io_.get_executor(); }

 private:
  void AwaitTick();

  const absl::Duration tick_period_;
  boost::asio::io_context io_{1};
  boost::asio::steady_timer ticker_{io_};
  std::unordered_set<std::shared_ptr<Resident>> residents_;
  std::atomic<size_t> population_ = 0;
  bool draining_ = false;
  bool closing_ = false;

  std::mutex mutex_;
  bool stopped_ = false;
  std::thread thread_;
};

}  // namespace vtr::http
