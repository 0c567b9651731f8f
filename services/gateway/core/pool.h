#pragma once

#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "lib/base/mailbox.h"
#include "lib/store/database.h"
#include "services/gateway/core/quota.h"

namespace vtr::gateway {

struct PoolLimits {
  int threads = 8;
  // Twice the subscribers, who all read at once after a commit.
  int waiting_jobs = 4096;
  absl::Duration longest_wait = absl::Seconds(3);
};

// The threads that may wait for the database, each with a connection of its own.
class Pool {
 public:
  struct Job {
    std::function<void(store::Database&)> run;
    // Takes kUnavailable, in place of `run`, when the queue is full or the job has waited too long
    // in it; and kInternal when `run` throws.
    std::function<void(const Error&)> refuse;
  };

  explicit Pool(const std::string& database_url, PoolLimits limits = {});

  void Submit(Job job);

 private:
  struct Waiting {
    Job job;
    absl::Time deadline;
    Quota::Place place;
  };

  void Serve(store::Database& database, const std::stop_token& stop);

  const absl::Duration longest_wait_;
  Quota places_;
  Mailbox<Waiting> queue_;
  std::vector<std::jthread> threads_;
};

}  // namespace vtr::gateway
