#include "lib/indexer/batch.h"

#include <absl/time/clock.h>

#include <condition_variable>
#include <memory>
#include <mutex>
#include <optional>

#include "lib/base/text.h"

namespace vtr::indexer {
namespace {

constexpr size_t kRequestsAtOnce = 16;

// Each reply starts the next request on the client's thread, so the caller is woken only once. The
// callbacks share the batch, since they outlast a caller that gives up.
class Batch : public std::enable_shared_from_this<Batch> {
 public:
  Batch(http::Client& client, std::vector<http::ClientRequest> requests)
      : client_(client), requests_(std::move(requests)), replies_(requests_.size()) {}

  Result<std::vector<http::ClientResponse>> Run(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (sent_ < std::min(requests_.size(), kRequestsAtOnce)) Send(sent_++, /*may_retry=*/true);
    if (!settled_.wait(lock, stop, [&] { return error_ || received_ == requests_.size(); })) {
      error_ = Fail(Code::kUnavailable, "the process is stopping");
    }
    if (error_) return *error_;
    return std::move(replies_);
  }

 private:
  void Send(size_t index, bool may_retry) {
    const absl::Time retry_until =
        may_retry ? absl::Now() + requests_[index].timeout / 2 : absl::InfinitePast();
    client_.Fetch(requests_[index], [self = shared_from_this(), index, retry_until](auto reply) {
      self->Receive(index, std::move(reply), absl::Now() < retry_until);
    });
  }

  void Receive(size_t index, Result<http::ClientResponse> reply, bool may_retry) {
    const std::lock_guard lock(mutex_);
    if (error_) return;
    const bool passing =
        reply.ok() ? reply->status >= 500 : reply.error().code == Code::kUnavailable;
    if (passing && may_retry) return Send(index, /*may_retry=*/false);

    const std::string& url = requests_[index].url;
    if (!reply.ok()) {
      error_ = Fail(Code::kUnavailable, "{}: {}", url, reply.error().message);
    } else if (reply->status != 200 && reply->status != 404) {
      error_ = Fail(Code::kUnavailable, "{}: HTTP {}: {}", url, reply->status, Quote(reply->body));
    } else {
      replies_[index] = *std::move(reply);
      ++received_;
      if (sent_ < requests_.size()) Send(sent_++, /*may_retry=*/true);
    }
    if (error_ || received_ == requests_.size()) settled_.notify_one();
  }

  http::Client& client_;
  const std::vector<http::ClientRequest> requests_;

  std::mutex mutex_;
  std::condition_variable_any settled_;
  std::vector<http::ClientResponse> replies_;
  size_t sent_ = 0;
  size_t received_ = 0;
  std::optional<Error> error_;
};

}  // namespace

Result<std::vector<http::ClientResponse>> FetchBatch(http::Client& client,
                                                     std::vector<http::ClientRequest> requests,
                                                     const std::stop_token& stop) {
  if (stop.stop_requested()) return Fail(Code::kUnavailable, "the process is stopping");
  return std::make_shared<Batch>(client, std::move(requests))->Run(stop);
}

}  // namespace vtr::indexer
