#include "services/gateway/core/pool.h"

#include "lib/base/log.h"

namespace vtr::gateway {
namespace {

constexpr size_t kMostWaitingJobs = 2048;
constexpr absl::Duration kStatementTimeLimit = absl::Seconds(5);

void Serve(const std::string& database_url, Mailbox<Pool::Job>& jobs, const std::stop_token& stop) {
  store::Database database(database_url, "gateway", kStatementTimeLimit);
  while (!stop.stop_requested()) {
    for (const Pool::Job& job : jobs.Take(absl::Seconds(10), stop, 1)) {
      try {
        database.DropIfBroken();
        job(database);
      } catch (const std::exception& error) {
        log::Error("a request failed: {}", error.what());
      }
    }
  }
}

}  // namespace

Pool::Pool(const std::string& database_url, size_t threads) {
  for (size_t i = 0; i < threads; ++i) {
    threads_.emplace_back(
        [this, database_url](const std::stop_token& stop) { Serve(database_url, jobs_, stop); });
  }
}

Status Pool::Submit(Job job) {
  if (jobs_.size() >= kMostWaitingJobs) {
    return Fail(Code::kUnavailable, "the gateway is overloaded; try again shortly");
  }
  jobs_.Post(std::move(job));
  return {};
}

}  // namespace vtr::gateway
