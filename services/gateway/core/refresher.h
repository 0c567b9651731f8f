#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

#include "lib/base/containers.h"
#include "lib/base/result.h"
#include "vtr/bus/v1/bus.pb.h"

namespace vtr::gateway {

// Lets `burst` through at once, and then `rate` a second.
class TokenBucket {
 public:
  TokenBucket(double burst, double rate) : burst_(burst), rate_(rate) {}

  bool HasToken(absl::Time now) const { return Level(now) >= 1; }
  bool IsFull(absl::Time now) const { return Level(now) >= burst_; }
  void Take(absl::Time now);

 private:
  double Level(absl::Time now) const;

  double burst_;
  double rate_;
  double level_ = burst_;
  absl::Time taken_at_;
};

// Passes refresh requests to the ingestor, and answers each once its result can be read here.
// Safe from any thread.
class Refresher {
 public:
  using Done = std::function<void(Status)>;
  using Send = std::function<void(bus::v1::ToLeader)>;

  static constexpr size_t kMostPending = 2048;

  // `rate` is in requests a minute.
  Refresher(int rate, absl::Duration patience, Send send);

  // `done` is called once: with kLimitExceeded past the rate limit, and with kUnavailable when too
  // many are pending or no ingestor answers in time.
  void Request(const std::string& did, Done done);

  void Hear(const bus::v1::RefreshDone& answer);
  // Call often. `visible` is the revision that readers now get.
  void Tick(int64_t visible);
  // Ends every pending request.
  void Abandon(const Error& reason);

 private:
  struct Pending {
    std::string did;
    Done done;
    absl::Time deadline;
    absl::Time sent_at;
    std::optional<int64_t> revision;
  };

  Status Admit(const std::string& did, absl::Time now);
  void Transmit(uint64_t id, Pending& pending, absl::Time now);

  const int rate_;
  const absl::Duration patience_;
  const Send send_;
  std::mutex mutex_;
  std::map<uint64_t, Pending> pending_;
  TokenBucket all_;
  StringMap<TokenBucket> by_did_;
};

}  // namespace vtr::gateway
