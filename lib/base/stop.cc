#include "lib/base/stop.h"

#include <algorithm>
#include <condition_variable>
#include <csignal>
#include <cstdlib>
#include <mutex>
#include <thread>

namespace vtr {

bool Sleep(absl::Duration duration, const std::stop_token& stop) {
  // A longer wait would overflow the clock's nanoseconds and end at once.
  duration = std::min(duration, absl::Hours(24 * 365 * 100));
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_for(lock, stop, absl::ToChronoMicroseconds(duration),
                                         [] { return false; });
  return !stop.stop_requested();
}

std::stop_token StopOnSignals(absl::Duration grace) {
  std::signal(SIGPIPE, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);

  const std::stop_source source;
  std::thread([signals, source, grace] {
    int received = 0;
    sigwait(&signals, &received);
    std::thread([grace] {
      std::this_thread::sleep_for(absl::ToChronoMicroseconds(grace));
      std::_Exit(EXIT_SUCCESS);
    }).detach();
    source.request_stop();
  }).detach();
  return source.get_token();
}

}  // namespace vtr
