#include "services/gateway/core/refresher.h"

#include <algorithm>
#include <vector>

#include "lib/base/time.h"
#include "lib/crypto/digest.h"

namespace vtr::gateway {
namespace {

constexpr absl::Duration kResendInterval = absl::Seconds(1);

}  // namespace

double TokenBucket::Level(absl::Time now) const {
  return std::min(burst_, level_ + rate_ * std::max(0.0, absl::ToDoubleSeconds(now - taken_at_)));
}

void TokenBucket::Take(absl::Time now) {
  level_ = Level(now) - 1;
  taken_at_ = now;
}

bool Refresher::Admit(const std::string& did, absl::Time now) {
  if (!all_.HasToken(now)) return false;
  TokenBucket& own = by_did_.try_emplace(did, 20, 1).first->second;
  if (!own.HasToken(now)) return false;
  all_.Take(now);
  own.Take(now);
  return true;
}

void Refresher::Request(const std::string& did, Done done) {
  std::unique_lock lock(mutex_);
  const absl::Time now = Now();
  if (!Admit(did, now)) {
    lock.unlock();
    return done(
        Fail(Code::kLimitExceeded,
             "too many refresh requests: the limit is 1 a second for a DID, and 20 in all"));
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

}  // namespace vtr::gateway
