#include "services/gateway/core/view.h"

#include <algorithm>

#include "lib/base/complaint.h"
#include "lib/metrics/metrics.h"
#include "lib/store/commits.h"
#include "lib/store/migrate.h"

namespace vtr::gateway {
namespace {

constexpr absl::Duration kPollInterval = absl::Milliseconds(200);
// A database that takes longer over its head counts as down.
constexpr absl::Duration kPollTimeLimit = absl::Seconds(2);

const metrics::Counter kCacheResets("vtr_cache_resets_total",
                                    "Times that the gateway started again with an empty cache.");

}  // namespace

bool View::IsReady() const {
  return head.height() && std::ranges::all_of(head.registries, [](const auto& registry) {
           return registry.height || registry.unreachable;
         });
}

ViewKeeper::ViewKeeper(const std::string& database_url, size_t cache_bytes,
                       std::function<void(const View&)> on_poll)
    : database_(database_url, "gateway head", kPollTimeLimit),
      cache_bytes_(cache_bytes),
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
  kCacheResets.Add(0);
  database_.GiveUpOn(stop);
  while (!stop.stop_requested()) {
    View next = *view();
    if (auto polled = Poll(next); polled.ok()) {
      next = *std::move(polled);
      if (loss_.stop_requested()) loss_ = {};
      next.loss = loss_.get_token();
      complaint.Settle();
    } else {
      next.database_connected = false;
      if (polled.error().code == Code::kUnsupported) next.fatal = polled.error();
      if (Now() > patient_until && !stop.stop_requested()) complaint.Raise(polled.error().message);
    }
    const auto published = std::make_shared<const View>(std::move(next));
    {
      const std::lock_guard lock(mutex_);
      view_ = published;
    }
    if (!published->database_connected) loss_.request_stop();
    on_poll_(*published);
    wakes_.Take(kPollInterval, stop);
  }
  loss_.request_stop();
}

Result<View> ViewKeeper::Poll(const View& last) {
  database_.DropIfBroken();
  if (!last.database_connected) RETURN_IF_ERROR(store::CheckFormat(database_));
  View view{.lineage = last.lineage, .database_connected = true};
  ASSIGN_OR_RETURN(view.head, store::ReadHead(database_));
  ASSIGN_OR_RETURN(const store::Extent extent, store::ReadExtent(database_, view.head.revision));
  view.committed_at = extent.committed_at;

  if (view.head.revision == last.head.revision && view.committed_at == last.committed_at) {
    view.cache = last.cache;
  } else {
    ASSIGN_OR_RETURN(const bool continues, StillHolds(last));
    ASSIGN_OR_RETURN(const auto changed,
                     store::ReadChanges(database_, last.head.revision, view.head.revision));
    if (!continues) ++view.lineage;
    if (continues && changed && last.cache) {
      view.cache = last.cache;
      view.cache->Invalidate(*changed, view.head.revision);
    }
  }
  if (view.cache) return view;
  if (last.cache) kCacheResets.Add();
  view.cache = std::make_shared<Cache>(cache_bytes_, view.head.revision);
  return view;
}

Result<bool> ViewKeeper::StillHolds(const View& view) {
  ASSIGN_OR_RETURN(const store::Extent extent, store::ReadExtent(database_, view.head.revision));
  if (extent.committed_at == view.committed_at) return true;
  if (view.head.revision >= extent.oldest) {
    log::Warn(
        "the database lacks revision {}, which this gateway has served: it was restored, or is a "
        "replica that is behind. Answers now follow it, from revision {}",
        view.head.revision, extent.newest);
  }
  return false;
}

}  // namespace vtr::gateway
