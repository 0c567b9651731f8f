#include "lib/http/internal/outbox.h"

#include <algorithm>
#include <utility>

#include "lib/base/text.h"

namespace vtr::http {
namespace {

// Counted for each item, so that empty messages cannot pile up either.
constexpr size_t kItemOverhead = sizeof(Outbox::Item);

// A close frame has room for 123 bytes of UTF-8.
std::string FitCloseFrame(std::string reason) {
  reason.resize(std::min<size_t>(reason.size(), 123));
  while (!IsUtf8(reason)) reason.pop_back();
  return reason;
}

}  // namespace

bool Outbox::Send(std::string text) {
  const std::lock_guard lock(mutex_);
  if (sealed_) return false;
  if (bytes_ > most_bytes_) {
    sealed_ = overflowed_ = true;
    wake_({});
    return false;
  }
  Push({std::move(text)});
  return true;
}

void Outbox::Close(uint16_t code, std::string reason) {
  const std::lock_guard lock(mutex_);
  if (!std::exchange(sealed_, true)) Push({FitCloseFrame(std::move(reason)), code});
}

void Outbox::CloseNow(uint16_t code, std::string reason) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(sealed_, true)) return;
  items_.clear();
  bytes_ = 0;
  Push({FitCloseFrame(std::move(reason)), code});
}

size_t Outbox::queued_bytes() {
  const std::lock_guard lock(mutex_);
  return bytes_;
}

void Outbox::Post(Task task) {
  const std::lock_guard lock(mutex_);
  if (!sealed_) wake_(std::move(task));
}

void Outbox::Push(Item item) {
  bytes_ += item.text.size() + kItemOverhead;
  items_.push_back(std::move(item));
  if (items_.size() == 1) wake_({});
}

std::optional<Outbox::Item> Outbox::Take() {
  const std::lock_guard lock(mutex_);
  if (items_.empty()) return std::nullopt;
  Item item = std::move(items_.front());
  items_.pop_front();
  bytes_ -= item.text.size() + kItemOverhead;
  return item;
}

bool Outbox::overflowed() {
  const std::lock_guard lock(mutex_);
  return overflowed_;
}

void Outbox::Seal() {
  const std::lock_guard lock(mutex_);
  sealed_ = true;
  items_.clear();
}

}  // namespace vtr::http
