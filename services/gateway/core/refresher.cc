#include "services/gateway/core/refresher.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "lib/base/time.h"
#include "lib/crypto/digest.h"
#include "services/gateway/core/refusals.h"

namespace vtr::gateway {
namespace {

constexpr absl::Duration kResendInterval = absl::Seconds(1);

// Five seconds' worth, though no fewer than a hundred unless a minute's worth is.
double BurstFor(int rate) { return std::min(rate, std::max(100, rate / 12)); }

}  // namespace

double TokenBucket::Level(absl::Time now) const {
  return std::min(burst_, level_ + rate_ * std::max(0.0, absl::ToDoubleSeconds(now - taken_at_)));
}

void TokenBucket::Take(absl::Time now) {
  level_ = Level(now) - 1;
  taken_at_ = now;
}

Refresher::Refresher(int rate, absl::Duration patience, Send send)
    : rate_(rate), patience_(patience), send_(std::move(send)), all_(BurstFor(rate), rate / 60.0) {}

Status Refresher::Admit(const std::string& did, absl::Time now) {
  if (pending_.size() >= kMostPending) return Overloaded();
  if (!all_.HasToken(now)) {
    return Fail(Code::kLimitExceeded,
                "too many refresh requests: the limit is {} a minute (REFRESH_RATE)", rate_);
  }
  TokenBucket& own = by_did_.try_emplace(did, 20, 1).first->second;
  if (!own.HasToken(now)) {
    return Fail(Code::kLimitExceeded,
                "too many refresh requests: the limit is 1 a second for a DID");
  }
  all_.Take(now);
  own.Take(now);
  return {};
}

void Refresher::Request(const std::string& did, Done done) {
  std::unique_lock lock(mutex_);
  const absl::Time now = Now();
  if (Status admitted = Admit(did, now); !admitted.ok()) {
    lock.unlock();
    return done(std::move(admitted));
  }
  const auto id = static_cast<uint64_t>(crypto::Fingerprint(crypto::RandomBytes(8)));
  Transmit(id, pending_[id] = {did, std::move(done), now + patience_}, now);
}

void Refresher::Transmit(uint64_t id, Pending& pending, absl::Time now) {
  bus::v1::ToLeader message;
  bus::v1::RefreshRequest* request = message.add_refreshes();
  request->set_id(id);
  request->set_did(pending.did);
  pending.sent_at = now;
  send_(std::move(message));
}

void Refresher::Hear(const bus::v1::RefreshDone& answer) {
  const std::lock_guard lock(mutex_);
  const auto found = pending_.find(answer.id());
  if (found != pending_.end()) found->second.revision = answer.revision();
}

void Refresher::Tick(int64_t visible) {
  std::vector<std::pair<Done, Status>> finished;
  std::unique_lock lock(mutex_);
  const absl::Time now = Now();
  for (auto next = pending_.begin(); next != pending_.end();) {
    const auto entry = next++;
    Pending& pending = entry->second;
    const bool is_visible = pending.revision && *pending.revision <= visible;
    if (is_visible || now >= pending.deadline) {
      finished.emplace_back(
          std::move(pending.done),
          is_visible ? Status() : Fail(Code::kUnavailable, "no ingestor finished it in time"));
      pending_.erase(entry);
    } else if (!pending.revision && now >= pending.sent_at + kResendInterval) {
      Transmit(entry->first, pending, now);
    }
  }
  absl::erase_if(by_did_, [&](const auto& entry) { return entry.second.IsFull(now); });
  lock.unlock();
  for (auto& [done, status] : finished) done(std::move(status));
}

void Refresher::Abandon(const Error& reason) {
  std::unique_lock lock(mutex_);
  const auto abandoned = std::exchange(pending_, {});
  lock.unlock();
  for (const auto& [id, pending] : abandoned) pending.done(reason);
}

}  // namespace vtr::gateway
