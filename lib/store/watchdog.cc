#include "lib/store/watchdog.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#include <mutex>
#include <set>
#include <thread>

namespace vtr::store {

// One thread looks after all the connections of a process, so a statement pays only for a store.
class Watchdog::Kennel {
 public:
  static Kennel& Only() {
    static auto* kennel = new Kennel;
    return *kennel;
  }

  void Add(Watchdog* watchdog) {
    const std::lock_guard lock(mutex_);
    watchdogs_.insert(watchdog);
  }

  void Remove(Watchdog* watchdog) {
    const std::lock_guard lock(mutex_);
    watchdogs_.erase(watchdog);
  }

 private:
  Kennel() { std::thread(&Kennel::Patrol, this).detach(); }

  [[noreturn]] void Patrol() {
    for (;;) {
      std::this_thread::sleep_for(std::chrono::milliseconds(250));
      const std::lock_guard lock(mutex_);
      const Time now = std::chrono::steady_clock::now();
      for (Watchdog* watchdog : watchdogs_) {
        if (now > watchdog->deadline_.load()) watchdog->Cut();
      }
    }
  }

  std::mutex mutex_;
  std::set<Watchdog*> watchdogs_;
};

Watchdog::Watchdog(int socket) : socket_(fcntl(socket, F_DUPFD_CLOEXEC, 0)) {
  Kennel::Only().Add(this);
}

Watchdog::~Watchdog() {
  Kennel::Only().Remove(this);
  close(socket_);
}

void Watchdog::Watch(absl::Duration patience) {
  deadline_ = std::chrono::steady_clock::now() + absl::ToChronoMilliseconds(patience);
}

void Watchdog::Cut() {
  has_cut_ = true;
  shutdown(socket_, SHUT_RDWR);
}

}  // namespace vtr::store
