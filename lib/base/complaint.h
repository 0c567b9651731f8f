#pragma once

#include <string>
#include <string_view>

#include "lib/base/log.h"
#include "lib/base/time.h"

namespace vtr {

// Logs a trouble that is met again and again: when it starts, once a minute, and when it ends.
// For one thread.
class Complaint {
 public:
  // `topic` says what is failing, as in "following vpr:verana:vna-mainnet-1".
  explicit Complaint(std::string topic) : topic_(std::move(topic)) {}

  void Raise(std::string_view cause) {
    if (logged_at_ && Now() - *logged_at_ < absl::Minutes(1)) return;
    logged_at_ = Now();
    log::Warn("{} failed and will be tried again: {}", topic_, cause);
  }

  void Settle() {
    if (logged_at_) log::Info("{} works again", topic_);
    logged_at_.reset();
  }

 private:
  const std::string topic_;
  OptionalTime logged_at_;
};

}  // namespace vtr
