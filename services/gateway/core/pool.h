#pragma once

#include <functional>
#include <string>
#include <thread>
#include <vector>

#include "lib/base/mailbox.h"
#include "lib/store/database.h"

namespace vtr::gateway {

// The threads that may wait for the database, each with a connection of its own.
class Pool {
 public:
  using Job = std::function<void(store::Database&)>;

  Pool(const std::string& database_url, size_t threads);

  // Fails with kUnavailable, and drops the job, when too many are waiting already.
  Status Submit(Job job);

 private:
  Mailbox<Job> jobs_;
  std::vector<std::jthread> threads_;
};

}  // namespace vtr::gateway
