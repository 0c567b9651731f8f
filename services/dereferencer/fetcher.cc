#include "services/dereferencer/fetcher.h"

#include <absl/time/clock.h>

#include <algorithm>
#include <utility>

#include "lib/base/stop.h"
#include "lib/config/http_options.h"
#include "lib/store/record.h"
#include "services/dereferencer/fetch_metrics.h"

namespace vtr::dereferencer {
namespace {

constexpr size_t kQuotaBytes = size_t{64} << 20;
// Replies up to this size are always kept. The number of tasks at once bounds them.
constexpr size_t kSmallReplyBytes = size_t{128} << 10;
// Two of the largest fill the quota.
constexpr size_t kResumedAtOnce = 2;

// A write and a report cost about the same for one document as for twenty. With many fetches under
// way it pays to let a few finish; with few, a block is waiting for these very ones.
absl::Duration PauseForBatch(int64_t fetches_under_way) {
  return absl::Milliseconds(fetches_under_way < 32 ? 0
                                                   : std::min<int64_t>(fetches_under_way / 6, 25));
}

}  // namespace

Result<std::unique_ptr<Fetcher>> Fetcher::Create(const config::Settings& settings) {
  ASSIGN_OR_RETURN(auto options, config::ClientOptionsOf(settings));
  ASSIGN_OR_RETURN(auto client, http::Client::Create(std::move(options)));
  StartFetchMetrics();
  return std::unique_ptr<Fetcher>(new Fetcher(settings.fetch_timeout, std::move(client)));
}

void Fetcher::Start(const bus::v1::Task& task) {
  auto link = store::FromRecord<trust::Link>(task.fetch().link());
  if (!link.ok() || link->urls.empty()) {
    replies_.Post(
        {.task_id = task.id(), .response = Fail(Code::kInternal, "the task is malformed")});
    return;
  }
  const absl::Time start = absl::Now();
  const absl::Time deadline = start + absl::Milliseconds(task.fetch().budget_ms());
  http::ClientRequest request{.url = link->urls[0],
                              .timeout = timeout_,
                              .deadline = deadline,
                              .max_bytes = trust::SizeLimit(link->urls[0])};
  const bool conditional = !task.fetch().etag().empty();
  if (conditional) request.headers.push_back({"If-None-Match", task.fetch().etag()});
  ++under_way_;
  client_->Fetch(std::move(request),
                 [=, this, link = *std::move(link)](Result<http::ClientResponse> response) mutable {
                   const absl::Time end = absl::Now();
                   const bool late = end + absl::Milliseconds(2) >= deadline;
                   Receive(task, {task.id(), std::move(link), conditional, end - start, late,
                                  std::move(response)});
                 });
}

void Fetcher::Receive(const bus::v1::Task& task, Reply reply) {
  --under_way_;
  if (reply.response.ok() && reply.response->status == 404 &&
      trust::ListsDefinitions(reply.link.urls[0])) {
    reply.response = http::ClientResponse{.status = 200, .body = "[]"};
  }
  // An error page can be as large as a document, and is never read.
  if (reply.response.ok() && !reply.HasDocument()) std::string().swap(reply.response->body);
  if (reply.bytes() > kSmallReplyBytes && bytes_in_hand_ + reply.bytes() > kQuotaBytes) {
    CountPutOff();
    put_off_.Post(task);
    return;
  }
  CountFetch(reply);
  bytes_in_hand_ += reply.bytes();
  replies_.Post(std::move(reply));
}

std::vector<Reply> Fetcher::NextBatch(const std::stop_token& stop) {
  bytes_in_hand_ -= std::exchange(batch_bytes_, 0);
  // This does not wait for those resumed before, or two slow hosts could hold up all the rest.
  if (bytes_in_hand_ < kQuotaBytes / 8) {
    for (const bus::v1::Task& task : put_off_.Take({}, stop, kResumedAtOnce)) Start(task);
  }
  Sleep(PauseForBatch(under_way_), stop);
  std::vector<Reply> batch = replies_.Take(absl::Milliseconds(250), stop);
  for (const Reply& reply : batch) batch_bytes_ += reply.bytes();
  return batch;
}

}  // namespace vtr::dereferencer
