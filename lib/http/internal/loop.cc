#include "lib/http/internal/loop.h"

#include <boost/asio/post.hpp>
#include <vector>

namespace vtr::http {

Loop::Loop(absl::Duration tick_period) : tick_period_(tick_period) {
  AwaitTick();
  thread_ = std::thread([this] { io_.run(); });
}

void Loop::Stop() {
  const auto close = [this] {
    closing_ = true;
    ticker_.cancel();
    for (const auto& resident : std::vector(residents_.begin(), residents_.end())) resident->Drop();
  };
  {
    const std::lock_guard lock(mutex_);
    stopped_ = true;
    boost::asio::post(io_, close);
  }
  thread_.join();
}

void Loop::Post(std::function<void()> task) {
  const std::lock_guard lock(mutex_);
  if (!stopped_) boost::asio::post(io_, std::move(task));
}

void Loop::Admit(std::shared_ptr<Resident> resident) {
  ++population_;
  Post([this, resident = std::move(resident)] {
    residents_.insert(resident);
    resident->Start();
    if (draining_) resident->Drain();
  });
}

void Loop::Drain() {
  Post([this] {
    draining_ = true;
    for (const auto& resident : std::vector(residents_.begin(), residents_.end()))
      resident->Drain();
  });
}

void Loop::Release(const std::shared_ptr<Resident>& resident) {
  population_ -= residents_.erase(resident);
}

void Loop::AwaitTick() {
  ticker_.expires_at(After(tick_period_));
  ticker_.async_wait([this](const boost::system::error_code&) {
    if (closing_) return;
    const Clock::time_point now = Clock::now();
    for (const auto& resident : std::vector(residents_.begin(), residents_.end())) {
      resident->Tick(now);
    }
    AwaitTick();
  });
}

}  // namespace vtr::http
