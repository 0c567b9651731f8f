#include "services/gateway/core/view.h"

#include <algorithm>

#include "lib/base/complaint.h"
#include "lib/store/migrate.h"

namespace vtr::gateway {
namespace {

constexpr absl::Duration kPollInterval = absl::Milliseconds(200);
constexpr size_t kCacheBytes = size_t{128} << 20;

}  // namespace

bool View::IsReady() const {
  return head.height() && std::ranges::all_of(head.registries, [](const auto& registry) {
           return registry.height || registry.unreachable;
         });
}

ViewKeeper::ViewKeeper(const std::string& database_url, std::function<void(const View&)> on_poll)
    : database_(database_url, "gateway head"),
      on_poll_(std::move(on_poll)),
      thread_([this](const std::stop_token& stop) { Run(stop); }) {}

std::shared_ptr<const View> ViewKeeper::view() const {
  const std::lock_guard lock(mutex_);
  return view_;
}

void ViewKeeper::Run(const std::stop_token& stop) {
  Complaint complaint("reading the database");
  // The services start together, so at first the database may not be prepared yet.
  const absl::Time patient_until = Now() + absl::Seconds(2);
  while (!stop.stop_requested()) {
    View next = *view();
    if (auto polled = Poll(next); polled.ok()) {
      next = *std::move(polled);
      complaint.Settle();
    } else {
      next.database_connected = false;
      if (polled.error().code == Code::kUnsupported) next.fatal = polled.error();
      if (Now() > patient_until) complaint.Raise(polled.error().message);
    }
    const auto published = std::make_shared<const View>(std::move(next));
    {
      const std::lock_guard lock(mutex_);
      view_ = published;
    }
    on_poll_(*published);
    wakes_.Take(kPollInterval, stop);
  }
}

Result<View> ViewKeeper::Poll(const View& last) {
  if (!last.database_connected) RETURN_IF_ERROR(store::CheckFormat(database_));
  View view{.database_connected = true};
  ASSIGN_OR_RETURN(view.head, store::ReadHead(database_));

  // After an outage the database may be a restored one, whose revisions mean something else.
  if (last.database_connected && view.head.revision == last.head.revision) {
    view.cache = last.cache;
  } else if (last.database_connected) {
    ASSIGN_OR_RETURN(const auto changed,
                     store::ReadChanges(database_, last.head.revision, view.head.revision));
    if (changed) {
      view.cache = last.cache;
      view.cache->Invalidate(*changed, view.head.revision);
    }
  }
  if (!view.cache) view.cache = std::make_shared<Cache>(kCacheBytes, view.head.revision);
  return view;
}

}  // namespace vtr::gateway
