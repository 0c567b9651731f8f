#include "sandbox/faults.h"

#include <absl/time/clock.h>

#include <utility>

namespace vtr::sandbox {

void Faults::Set(std::string prefix, Fault fault) {
  const std::lock_guard lock(mutex_);
  faults_.insert_or_assign(std::move(prefix), std::move(fault));
}

void Faults::Clear(const std::string& prefix) {
  const std::lock_guard lock(mutex_);
  faults_.erase(prefix);
}

void Faults::ClearAll() {
  const std::lock_guard lock(mutex_);
  faults_.clear();
}

Fault Faults::Take(std::string_view address) {
  const std::lock_guard lock(mutex_);
  for (; !faults_.empty(); address.remove_suffix(1)) {
    if (const auto found = faults_.find(address); found != faults_.end()) {
      Fault fault = found->second;
      if (--found->second.times <= 0) faults_.erase(found);
      return fault;
    }
    if (address.empty()) break;
  }
  return {};
}

Outbox::Outbox() : thread_([this](const std::stop_token& stop) { Run(stop); }) {}

void Outbox::Send(const Fault& fault, http::Response response, http::Responder respond) {
  if (fault.status != 0) response = {.status = fault.status, .content_type = ""};
  if (!fault.location.empty()) response.headers.push_back({"Location", fault.location});
  if (fault.delay <= absl::ZeroDuration()) return respond(std::move(response));
  const std::lock_guard lock(mutex_);
  // The cap keeps an infinite delay within the range of the standard clock.
  const absl::Time due = absl::Now() + std::min(fault.delay, absl::Hours(24));
  held_.emplace(due, Held{std::move(response), std::move(respond)});
  changed_.notify_one();
}

void Outbox::Run(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [&] { return !held_.empty(); }) && !stop.stop_requested()) {
    const absl::Time due = held_.begin()->first;
    if (due > absl::Now()) {
      changed_.wait_until(lock, stop, absl::ToChronoTime(due),
                          [&] { return held_.begin()->first < due; });
    } else {
      Held next = std::move(held_.extract(held_.begin()).mapped());
      next.respond(std::move(next.response));
    }
  }
}

}  // namespace vtr::sandbox
