#include "services/gateway/core/changes.h"

#include <algorithm>
#include <utility>

#include "services/gateway/core/change_cursor.h"
#include "services/gateway/core/refusals.h"
#include "services/gateway/core/resolve.h"

namespace vtr::gateway {
namespace {

using Events = std::vector<ChangeEvent>;

constexpr int64_t kBatchSize = 500;

ChangeCursor CursorAfter(const View& view) {
  return {{view.head.revision + 1, ""}, view.committed_at};
}

struct Batch {
  Events events;
  // Where the next one starts.
  ChangeCursor end;
};

Result<Batch> ReadBatch(Reader& reader, const ChangeCursor& start,
                        std::span<const std::string> dids) {
  const View& view = *reader.snapshot().view;
  ASSIGN_OR_RETURN(store::Database* const database, reader.database());
  reader.ReliesOn(start.position.revision);
  ASSIGN_OR_RETURN(auto changes, store::ReadVerdictChanges(*database, start.position,
                                                           view.head.revision, dids, kBatchSize));
  Batch batch;
  ASSIGN_OR_RETURN(batch.events, WithCursors(*database, std::move(changes)));
  batch.end = CursorAfter(view);
  if (std::ssize(batch.events) == kBatchSize) {
    ASSIGN_OR_RETURN(batch.end, ChangeCursor::Parse(batch.events.back().cursor));
  }
  return batch;
}

// Subscribers that have caught up all ask for the same batch, so they share one reading of it.
Result<Batch> ReadSharedBatch(Reader& reader, const ChangeCursor& start,
                              std::span<const std::string> dids) {
  const Snapshot& snapshot = reader.snapshot();
  std::string key = fmt::format("changes {} {}", snapshot.revision, start.Format());
  std::shared_ptr<const Batch> all;
  if (const auto kept = snapshot.view->cache->Find(key, snapshot.revision, snapshot.time)) {
    all = std::static_pointer_cast<const Batch>(kept->value);
  } else {
    ASSIGN_OR_RETURN(Batch read, ReadBatch(reader, start, {}));
    all = std::make_shared<const Batch>(std::move(read));
    reader.Keep(std::move(key), {.revision = snapshot.revision, .value = all},
                512 * all->events.size());
  }
  Batch watched{.end = all->end};
  std::ranges::copy_if(all->events, std::back_inserter(watched.events), [&](const auto& event) {
    return dids.empty() || std::ranges::binary_search(dids, event.change.did);
  });
  return watched;
}

// Only one step of it runs at a time, so it needs no lock.
class Subscriber : public std::enable_shared_from_this<Subscriber> {
 public:
  Subscriber(Core& core, std::vector<std::string> dids, ChangeCursor cursor)
      : core_(core), dids_(std::move(dids)), cursor_(std::move(cursor)) {}

  void End() { ended_.request_stop(); }

  void Next(Watch::Callback done) {
    done_ = std::move(done);
    AwaitRevision();
  }

 private:
  // Times of commits never go back, so a later one is news even under an earlier number.
  static bool HasNews(const View& view, const ChangeCursor& cursor) {
    return view.head.revision >= cursor.position.revision ||
           (cursor.committed_at && view.committed_at > cursor.committed_at);
  }

  void AwaitRevision(absl::Time not_before = absl::InfinitePast()) {
    const auto is_ready = [cursor = cursor_, not_before](const View& view) {
      return view.database_connected && HasNews(view, cursor) && Now() >= not_before;
    };
    core_.When(is_ready, {.stop = ended_.get_token()},
               [self = shared_from_this()] { self->StartRead(); });
  }

  void StartRead() {
    if (ended_.stop_requested()) return;
    const auto self = shared_from_this();
    core_.Read(
        {}, [self](Reader& reader) { self->Finish(self->Advance(reader)); },
        [self](const Error& error) { self->Finish(error); });
  }

  void Finish(Result<Events> events) {
    if (ended_.stop_requested()) return;
    if (!events.ok() && events.error().code != Code::kGone) {
      return AwaitRevision(Now() + absl::Seconds(1));
    }
    if (events.ok() && events->empty()) return AwaitRevision();
    std::exchange(done_, {})(std::move(events));
  }

  Result<Events> Advance(Reader& reader) {
    const View& view = *reader.snapshot().view;
    if (!HasNews(view, cursor_)) return Events();
    Result<Batch> batch = Read(reader);
    RETURN_IF_ERROR(reader.Finish());
    RETURN_IF_ERROR(batch);
    cursor_ = std::move(batch->end);
    lineage_ = view.lineage;
    return std::move(batch->events);
  }

  Result<Batch> Read(Reader& reader) const {
    const View& view = *reader.snapshot().view;
    const store::Revision next = cursor_.position.revision;
    if (next > view.head.revision) return OfLostHistory();
    if (lineage_ != view.lineage) RETURN_IF_ERROR(CheckSameHistory(reader));
    RETURN_IF_ERROR(reader.CheckKept(next, core_.retention()));
    const bool caught_up = view.head.revision - next < 4;
    return (caught_up ? ReadSharedBatch : ReadBatch)(reader, cursor_, dids_);
  }

  Status CheckSameHistory(Reader& reader) const {
    if (!cursor_.committed_at) return {};
    ASSIGN_OR_RETURN(store::Database* const database, reader.database());
    ASSIGN_OR_RETURN(const auto extent, store::ReadExtent(*database, cursor_.last_seen()));
    if (extent.committed_at && extent.committed_at != cursor_.committed_at) return OfLostHistory();
    return {};
  }

  Core& core_;
  const std::vector<std::string> dids_;
  ChangeCursor cursor_;
  // That of the view which the cursor was last found to fit.
  std::optional<int64_t> lineage_;
  Watch::Callback done_;
  std::stop_source ended_;
};

class SubscriberWatch final : public Watch {
 public:
  SubscriberWatch(std::shared_ptr<Subscriber> subscriber, Quota::Place place)
      : subscriber_(std::move(subscriber)), place_(std::move(place)) {}
  ~SubscriberWatch() override { subscriber_->End(); }

  void Next(Callback done) override { subscriber_->Next(std::move(done)); }

 private:
  const std::shared_ptr<Subscriber> subscriber_;
  const Quota::Place place_;
};

}  // namespace

Result<std::vector<ChangeEvent>> WithCursors(store::Database& database,
                                             std::vector<store::VerdictChange> changes) {
  std::vector<store::Revision> revisions;
  for (const store::VerdictChange& change : changes) revisions.push_back(change.revision);
  ASSIGN_OR_RETURN(auto times, store::FindCommitTimes(database, revisions));
  std::vector<ChangeEvent> events;
  for (store::VerdictChange& change : changes) {
    const ChangeCursor cursor{{change.revision, change.did}, times[change.revision]};
    events.push_back({cursor.Format(), std::move(change)});
  }
  return events;
}

std::string ChangeCursorOf(const Snapshot& snapshot) {
  return CursorAfter(*snapshot.view).Format();
}

Result<std::unique_ptr<Watch>> Watch::Start(Core& core, WatchRequest request) {
  if (request.dids.size() > kMostWatchedDids) {
    return Fail(Code::kInvalid, "a watch may name at most {} DIDs", kMostWatchedDids);
  }
  for (const std::string& did : request.dids) RETURN_IF_ERROR(RequireDid("each of dids", did));
  std::ranges::sort(request.dids);
  request.dids.erase(std::unique(request.dids.begin(), request.dids.end()), request.dids.end());
  Quota::Place place = core.watches().Take();
  if (!place) {
    return Fail(Code::kUnavailable, "this gateway already has {} subscribers", kMostWatches);
  }

  // With a cursor there is no need for a head yet, so a client can resume on a gateway that has
  // only just started.
  if (!request.after) {
    ASSIGN_OR_RETURN(const Snapshot present, PresentSnapshot(core.view()));
    request.after = ChangeCursorOf(present);
  }
  ASSIGN_OR_RETURN(ChangeCursor cursor, ChangeCursor::Parse(*request.after));
  return std::make_unique<SubscriberWatch>(
      std::make_shared<Subscriber>(core, std::move(request.dids), std::move(cursor)),
      std::move(place));
}

}  // namespace vtr::gateway
