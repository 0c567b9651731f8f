#pragma once

#include <absl/time/time.h>

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

#include "lib/http/server.h"

namespace vtr::sandbox {

// How a server misbehaves.
struct Fault {
  // Answers with this status and no content. With 0, the answer is the usual one.
  int status = 0;
  absl::Duration delay;
  // Sent as the Location header, for redirects.
  std::string location;
  // The fault clears itself after this many requests.
  int64_t times = INT64_MAX;
};

// The faults of one server. Safe from any thread.
class Faults {
 public:
  // Applies to each request whose address starts with `prefix`; "" covers them all. The longest
  // prefix wins.
  void Set(std::string prefix, Fault fault);
  void Clear(const std::string& prefix);
  void ClearAll();

  // The fault for one request, which counts against its `times`; a harmless one if there is none.
  Fault Take(std::string_view address);

 private:
  std::mutex mutex_;
  std::map<std::string, Fault, std::less<>> faults_;
};

// Sends replies as faults would have them, and holds the delayed ones on a thread of its own. Those
// still held when it is destroyed are dropped. Safe from any thread.
class Outbox {
 public:
  Outbox();

  void Send(const Fault& fault, http::Response response, http::Responder respond);

 private:
  struct Held {
    http::Response response;
    http::Responder respond;
  };

  void Run(const std::stop_token& stop);

  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::multimap<absl::Time, Held> held_;
  std::jthread thread_;
};

}  // namespace vtr::sandbox
