#pragma once

#include <atomic>
#include <memory>
#include <stop_token>
#include <vector>

#include "lib/base/mailbox.h"
#include "lib/config/settings.h"
#include "services/dereferencer/reply.h"
#include "vtr/bus/v1/bus.pb.h"

namespace vtr::dereferencer {

// Runs fetch tasks, and holds their replies until they are stored.
//
// Hosts can send faster than the database takes, without end if it is down. So while the replies in
// hand fill a quota, a large one is dropped, and fetched again once there is room. That wait is our
// own doing, and counts against neither the host nor the task's budget.
class Fetcher {
 public:
  static Result<std::unique_ptr<Fetcher>> Create(const config::Settings& settings);

  // Returns at once. Safe from any thread.
  void Start(const bus::v1::Task& task);

  // The replies that have come; empty after a short wait or a stop. The batch before is taken to be
  // stored and freed. For one thread.
  std::vector<Reply> NextBatch(const std::stop_token& stop);

 private:
  Fetcher(absl::Duration timeout, std::unique_ptr<http::Client> client)
      : timeout_(timeout), client_(std::move(client)) {}

  void Receive(const bus::v1::Task& task, Reply reply);

  const absl::Duration timeout_;
  std::atomic<int64_t> under_way_ = 0;
  // Of the replies that wait and of the last batch.
  std::atomic<size_t> bytes_in_hand_ = 0;
  size_t batch_bytes_ = 0;
  Mailbox<Reply> replies_;
  Mailbox<bus::v1::Task> put_off_;
  // Last, since its thread uses the rest.
  const std::unique_ptr<http::Client> client_;
};

}  // namespace vtr::dereferencer
