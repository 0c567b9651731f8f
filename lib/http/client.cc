#include "lib/http/client.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "lib/base/memory.h"
#include "lib/http/internal/connection_pools.h"
#include "lib/http/internal/curl_multi.h"
#include "lib/http/internal/fetch_queue.h"
#include "lib/http/internal/open_files.h"
#include "lib/http/internal/transfer.h"

namespace vtr::http {
namespace {

constexpr absl::Duration kSweepPeriod = absl::Milliseconds(50);
// curl notices a connection that its peer closed only when it next has work.
constexpr absl::Duration kCloseAfterIdle = absl::Seconds(10);
// Each start can cost a handshake. Few at a time lets the transfers in progress finish first.
constexpr int kStartsPerPoll = 32;
// A transfer can hold two sockets and a pipe for its name lookup, besides the idle connections.
constexpr size_t kFilesPerTransfer = 6;

class CurlClient final : public Client {
 public:
  explicit CurlClient(TransferContext context)
      : context_(std::move(context)),
        queue_(context_.options.connections_per_host, context_.options.connections),
        pools_((context_.options.connections + 1) / 2, context_.options.connections * 5 / 4),
        multi_(context_.options.connections_per_host) {}

  ~CurlClient() override {
    thread_.request_stop();
    multi_.Wake();
    if (thread_.joinable()) thread_.join();
    for (const auto& [handle, transfer] : transfers_) multi_.Remove(handle);
  }

  Status Start() {
    if (!multi_.ok()) return Fail(Code::kInternal, "cannot start the HTTP client");
    thread_ = std::jthread([this](const std::stop_token& stop) { Run(stop); });
    return {};
  }

  void Fetch(ClientRequest request, Callback done) override {
    auto job = std::make_unique<Job>(Job{std::move(request), std::move(done)});
    const std::lock_guard lock(mutex_);
    inbox_.push_back(std::move(job));
    if (inbox_.size() == 1) multi_.Wake();
  }

 private:
  void Run(const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      AdmitInbox();
      Sweep();
      const bool more = StartSome();
      const absl::Duration rest = queue_.waiting() > 0 ? kSweepPeriod : kCloseAfterIdle;
      multi_.Poll(more ? absl::ZeroDuration() : rest);
      while (const auto finished = multi_.NextFinished()) Finish(finished->handle, finished->code);
    }
  }

  void AdmitInbox() {
    std::vector<std::unique_ptr<Job>> jobs;
    {
      const std::lock_guard lock(mutex_);
      jobs.swap(inbox_);
    }
    for (std::unique_ptr<Job>& job : jobs) {
      Result<Url> url = Check(job->request.url);
      if (url.ok()) {
        job->url = *std::move(url);
        queue_.Add(std::move(job), absl::Now());
      } else {
        job->done(url.error());
      }
    }
  }

  Result<Url> Check(std::string_view text) const {
    ASSIGN_OR_RETURN(Url url, ParseUrl(text));
    if (url.scheme == "https" || (url.scheme == "http" && !context_.options.https_only)) return url;
    return Fail(Code::kInvalid, "the URL is not HTTPS");
  }

  void Sweep() {
    const absl::Time now = absl::Now();
    if (absl::AbsDuration(now - last_sweep_) < kSweepPeriod) return;
    last_sweep_ = now;
    for (const std::unique_ptr<Job>& job : queue_.Sweep(now)) job->done(TooLate());
    if (transfers_.empty() && now >= close_connections_at_) {
      pools_.CloseIdle();
      ReleaseFreeMemory();
      close_connections_at_ = absl::InfiniteFuture();
    }
  }

  static Error TooLate() {
    return Fail(Code::kUnavailable, "timed out: the deadline passed before the request began");
  }

  // Returns whether more might start at once.
  bool StartSome() {
    const absl::Time now = absl::Now();
    for (int started = 0; started < kStartsPerPoll; ++started) {
      std::unique_ptr<Job> job = queue_.Take(now);
      if (!job) return false;
      if (job->request.deadline <= now) {
        queue_.Release(job->url.host, /*answered=*/false, now);
        job->done(TooLate());
        continue;
      }
      Begin(std::move(job), now);
    }
    return true;
  }

  void Begin(std::unique_ptr<Job> job, absl::Time now) {
    const std::string authority = job->url.Authority();
    auto transfer = std::make_unique<Transfer>(std::move(job), context_, now);
    CURL* handle = transfer->handle();
    pools_.Join(handle, authority);
    transfers_.emplace(handle, std::move(transfer));
    multi_.Add(handle);
  }

  void Finish(CURL* handle, CURLcode code) {
    const absl::Time now = absl::Now();
    multi_.Remove(handle);
    auto [job, response, location, continues] =
        transfers_.extract(handle).mapped()->Finish(code, now);
    pools_.Leave(job->url.Authority());
    if (continues) return Begin(std::move(job), now);
    queue_.Release(job->url.host, response.ok(), now);
    close_connections_at_ = now + kCloseAfterIdle;
    if (!location) return job->done(std::move(response));

    const Status redirected = Redirect(*job, response->status, *location);
    if (!redirected.ok()) return job->done(redirected.error());
    queue_.Add(std::move(job), now);
  }

  // We follow redirects, not curl, so that each hop meets the same checks and the same caps.
  Status Redirect(Job& job, int status, std::string_view location) const {
    if (++job.redirects > kMostRedirects) {
      return Fail(Code::kInvalid, "there are more than {} redirects", kMostRedirects);
    }
    Result<Url> url = Check(location);
    if (!url.ok()) return Fail(Code::kInvalid, "after a redirect, {}", url.error().message);
    job.url = *std::move(url);
    if (status != 307 && status != 308) job.request.body.reset();
    return {};
  }

  TransferContext context_;
  FetchQueue queue_;
  ConnectionPools pools_;
  CurlMulti multi_;
  absl::flat_hash_map<CURL*, std::unique_ptr<Transfer>> transfers_;
  absl::Time last_sweep_;
  absl::Time close_connections_at_ = absl::InfiniteFuture();

  std::mutex mutex_;
  std::vector<std::unique_ptr<Job>> inbox_;
  std::jthread thread_;
};

}  // namespace

Result<std::unique_ptr<Client>> Client::Create(ClientOptions options) {
  ASSIGN_OR_RETURN(TrustRoots roots, LoadTrustRoots(options.extra_ca_file));
  const size_t affordable = RaiseOpenFileLimit() / kFilesPerTransfer;
  options.connections = std::max<size_t>(std::min(options.connections, affordable), 1);
  options.connections_per_host = std::max<size_t>(options.connections_per_host, 1);
  std::optional<Proxy> proxy;
  if (!options.proxy.empty()) {
    ASSIGN_OR_RETURN(proxy, Proxy::Parse(options.proxy, options.no_proxy));
  }
  auto client = std::make_unique<CurlClient>(
      TransferContext{std::move(options), std::move(roots), std::move(proxy)});
  RETURN_IF_ERROR(client->Start());
  return client;
}

Result<ClientResponse> Client::Get(ClientRequest request, const std::stop_token& stop) {
  // Shared, because after a stop the callback outlives this call.
  struct Awaited {
    std::mutex mutex;
    std::condition_variable_any arrived;
    std::optional<Result<ClientResponse>> result;
  };
  const auto awaited = std::make_shared<Awaited>();
  Fetch(std::move(request), [awaited](Result<ClientResponse> result) {
    const std::lock_guard lock(awaited->mutex);
    awaited->result = std::move(result);
    awaited->arrived.notify_one();
  });
  std::unique_lock lock(awaited->mutex);
  if (!awaited->arrived.wait(lock, stop, [&] { return awaited->result.has_value(); })) {
    return Fail(Code::kUnavailable, "the process is stopping");
  }
  return *std::move(awaited->result);
}

}  // namespace vtr::http
