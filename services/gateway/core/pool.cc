#include "services/gateway/core/pool.h"

#include "services/gateway/core/refusals.h"

namespace vtr::gateway {
namespace {

constexpr absl::Duration kStatementTimeLimit = absl::Seconds(5);

void RunJob(const Pool::Job& job, store::Database& database) {
  try {
    database.DropIfBroken();
    job.run(database);
  } catch (const std::exception& error) {
    job.refuse({Code::kInternal, error.what()});
  }
}

}  // namespace

Pool::Pool(const std::string& database_url, PoolLimits limits)
    : longest_wait_(limits.longest_wait), places_(limits.waiting_jobs) {
  for (int i = 0; i < limits.threads; ++i) {
    threads_.emplace_back([this, database_url](const std::stop_token& stop) {
      store::Database database(database_url, "gateway", kStatementTimeLimit);
      Serve(database, stop);
    });
  }
}

void Pool::Submit(Job job) {
  Quota::Place place = places_.Take();
  if (!place) return job.refuse(Overloaded());
  queue_.Post({std::move(job), Now() + longest_wait_, std::move(place)});
}

void Pool::Serve(store::Database& database, const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    for (Waiting& next : queue_.Take(absl::Seconds(10), stop, 1)) {
      next.place.reset();
      Now() > next.deadline ? next.job.refuse(Overloaded()) : RunJob(next.job, database);
    }
  }
}

}  // namespace vtr::gateway
