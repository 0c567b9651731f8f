#include "lib/http/internal/capacity.h"

#include <utility>

namespace vtr::http {

bool Allowance::Hold(size_t bytes) {
  Release();
  if (bytes <= kFreeBytes) return true;
  held_ = bytes;
  const size_t others = used_.fetch_add(bytes);
  if (others == 0 || others + bytes <= budget_) return true;
  Release();
  return false;
}

void Allowance::Release() {
  if (held_ > 0) used_ -= std::exchange(held_, 0);
}

std::unique_ptr<Seat> Capacity::Admit(std::function<void()> evict) {
  const std::lock_guard lock(mutex_);
  if (seated_ >= limits_.connections && !EvictOne()) return nullptr;
  ++seated_;
  return std::make_unique<Seat>(shared_from_this(), std::move(evict));
}

bool Capacity::EvictOne() {
  if (waiting_.empty()) return false;
  Seat& seat = *waiting_.front();
  if (absl::FromChrono(Clock::now() - seat.waiting_since_) < limits_.evict_after) return false;
  seat.LeaveLine();
  seat.evict_();
  return true;
}

Seat::Seat(std::shared_ptr<Capacity> capacity, std::function<void()> evict)
    : capacity_(std::move(capacity)),
      evict_(std::move(evict)),
      request_(capacity_->request_bytes_, capacity_->limits_.buffered_request_bytes),
      reply_(capacity_->reply_bytes_, capacity_->limits_.buffered_reply_bytes) {}

Seat::~Seat() {
  const std::lock_guard lock(capacity_->mutex_);
  LeaveLine();
  --capacity_->seated_;
  if (is_websocket_) --capacity_->websockets_;
}

void Seat::BeginWait() {
  const std::lock_guard lock(capacity_->mutex_);
  LeaveLine();
  waiting_since_ = Clock::now();
  place_in_line_ = capacity_->waiting_.insert(capacity_->waiting_.end(), this);
}

void Seat::EndWait() {
  const std::lock_guard lock(capacity_->mutex_);
  LeaveLine();
}

bool Seat::KeepForWebSocket() {
  const std::lock_guard lock(capacity_->mutex_);
  const size_t seats = capacity_->limits_.connections;
  is_websocket_ = capacity_->websockets_ < seats - seats / 4;
  if (is_websocket_) ++capacity_->websockets_;
  return is_websocket_;
}

void Seat::LeaveLine() {
  if (place_in_line_) capacity_->waiting_.erase(*place_in_line_);
  place_in_line_.reset();
}

}  // namespace vtr::http
