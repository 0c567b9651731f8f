#include "lib/http/internal/fetch_queue.h"

namespace vtr::http {
namespace {

// Many servers close an idle connection after this long.
constexpr absl::Duration kKeptAlive = absl::Seconds(5);
// More requests than this behind each connection justify another.
constexpr size_t kLongestLinePerConnection = 3;

}  // namespace

void FetchQueue::Add(std::unique_ptr<Job> job, absl::Time now) {
  Host& host = hosts_[job->url.host];
  job->queued = now;
  host.jobs.push_back(std::move(job));
  ++waiting_;
  Offer(host, now);
}

std::unique_ptr<Job> FetchQueue::Take(absl::Time now) {
  while (active_ < most_ && !line_.empty()) {
    Host& host = *line_.front();
    line_.pop_front();
    --host.places;
    if (!MayStart(host, now)) continue;

    std::unique_ptr<Job> job = std::move(host.jobs.front());
    host.jobs.pop_front();
    --waiting_;
    ++active_;
    ++host.active;
    if (host.idle > 0) --host.idle;
    Offer(host, now);
    return job;
  }
  return nullptr;
}

void FetchQueue::Release(const std::string& host_name, bool answered, absl::Time now) {
  Host& host = hosts_[host_name];
  --active_;
  --host.active;
  if (answered) {
    ++host.idle;
    host.last_answer = now;
  }
  Offer(host, now);
}

std::vector<std::unique_ptr<Job>> FetchQueue::Sweep(absl::Time now) {
  std::vector<std::unique_ptr<Job>> expired;
  for (auto entry = hosts_.begin(); entry != hosts_.end();) {
    Host& host = entry->second;
    for (std::unique_ptr<Job>& job : host.jobs) {
      if (job->request.deadline <= now) expired.push_back(std::move(job));
    }
    host.jobs.remove(nullptr);
    if (now - host.last_answer > kKeptAlive) host.idle = 0;
    if (host.places == 0) Offer(host, now);
    const bool unused = host.jobs.empty() && host.active + host.idle + host.places == 0;
    entry = unused ? hosts_.erase(entry) : std::next(entry);
  }
  waiting_ -= expired.size();
  return expired;
}

bool FetchQueue::MayStart(const Host& host, absl::Time now) const {
  if (host.jobs.empty() || host.active >= most_per_host_) return false;
  return host.idle > 0 || active_ < kBusy ||
         host.jobs.size() > host.active * kLongestLinePerConnection ||
         now - host.jobs.front()->queued >= kPatience;
}

void FetchQueue::Offer(Host& host, absl::Time now) {
  if (!MayStart(host, now)) return;
  // Only with nothing in progress, so that no host can keep the others waiting.
  if (host.idle > 0 && host.active == 0) {
    line_.push_front(&host);
    ++host.places;
  } else if (host.places == 0) {
    line_.push_back(&host);
    ++host.places;
  }
}

}  // namespace vtr::http
