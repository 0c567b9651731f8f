#include "services/gateway/core/changes.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "lib/base/encoding.h"
#include "lib/base/text.h"
#include "services/gateway/core/resolve.h"

namespace vtr::gateway {
namespace {

using Changes = std::vector<store::VerdictChange>;

constexpr int64_t kBatchSize = 500;
constexpr int kMostWatches = 2000;

std::atomic<int> watch_count = 0;

std::string EncodePosition(const store::ChangePosition& position) {
  return Base64UrlEncode(fmt::format("changes {} {}", position.revision, position.did));
}

Result<store::ChangePosition> DecodePosition(std::string_view cursor) {
  const std::string text = Base64UrlDecode(cursor).value_or("");
  const auto fields = Split(text, ' ');
  const int64_t revision =
      fields.size() == 3 && fields[0] == "changes" ? ParseInt(fields[1]).value_or(0) : 0;
  if (revision < 1)
    return Fail(Code::kInvalid, "{} is not a cursor of the change stream", Quote(cursor));
  return store::ChangePosition{revision, std::string(fields[2])};
}

// Only one step of it runs at a time, so it needs no lock.
class Subscriber : public std::enable_shared_from_this<Subscriber> {
 public:
  Subscriber(Core& core, std::vector<std::string> dids, store::ChangePosition position)
      : core_(core), dids_(std::move(dids)), position_(std::move(position)) {}

  void End() { ended_.request_stop(); }

  void Next(Watch::Callback done) {
    done_ = std::move(done);
    AwaitRevision();
  }

 private:
  void AwaitRevision(absl::Time not_before = absl::InfinitePast()) {
    const auto is_ready = [revision = position_.revision, not_before](const View& view) {
      return view.database_connected && view.head.revision >= revision && Now() >= not_before;
    };
    core_.When(is_ready, {.stop = ended_.get_token()},
               [self = shared_from_this()] { self->StartRead(); });
  }

  void StartRead() {
    if (ended_.stop_requested()) return;
    const auto self = shared_from_this();
    core_.Read(
        {}, [self](Reader& reader) { self->Finish(self->Read(reader)); },
        [self](const Error& error) { self->Finish(error); });
  }

  void Finish(Result<std::vector<ChangeEvent>> events) {
    if (ended_.stop_requested()) return;
    if (!events.ok() && events.error().code != Code::kGone)
      return AwaitRevision(Now() + absl::Seconds(1));
    if (events.ok() && events->empty()) return AwaitRevision();
    std::exchange(done_, {})(std::move(events));
  }

  Result<std::vector<ChangeEvent>> Read(Reader& reader) {
    const store::Revision head = reader.snapshot().revision;
    // Subscribers that have caught up all ask for the same batch, so they share one reading of it.
    const bool caught_up = head - position_.revision < 4;
    if (position_.revision < head) RETURN_IF_ERROR(core_.CheckKept(reader, position_.revision));
    ASSIGN_OR_RETURN(const auto changes, caught_up ? SharedBatch(reader) : Batch(reader, dids_));

    std::vector<ChangeEvent> events;
    for (const store::VerdictChange& change : *changes) {
      position_ = {change.revision, change.did};
      if (dids_.empty() || std::ranges::binary_search(dids_, change.did)) {
        events.push_back({EncodePosition(position_), change});
      }
    }
    if (std::ssize(*changes) < kBatchSize && position_.revision <= head) position_ = {head + 1, ""};
    return events;
  }

  Result<std::shared_ptr<const Changes>> Batch(Reader& reader,
                                               std::span<const std::string> dids) const {
    const store::Scope scope = reader.scope();
    ASSIGN_OR_RETURN(Changes changes, store::ReadVerdictChanges(scope.database, position_,
                                                                scope.revision, dids, kBatchSize));
    return std::make_shared<const Changes>(std::move(changes));
  }

  Result<std::shared_ptr<const Changes>> SharedBatch(Reader& reader) const {
    const Snapshot& snapshot = reader.snapshot();
    std::string key = fmt::format("changes {} {}", snapshot.revision, EncodePosition(position_));
    if (const auto kept = snapshot.view->cache->Find(key, snapshot.revision, snapshot.time)) {
      return std::static_pointer_cast<const Changes>(kept->value);
    }
    ASSIGN_OR_RETURN(auto changes, Batch(reader, {}));
    snapshot.view->cache->Put(std::move(key), {.revision = snapshot.revision, .value = changes},
                              256 * changes->size());
    return changes;
  }

  Core& core_;
  const std::vector<std::string> dids_;
  store::ChangePosition position_;
  Watch::Callback done_;
  std::stop_source ended_;
};

class SubscriberWatch final : public Watch {
 public:
  explicit SubscriberWatch(std::shared_ptr<Subscriber> subscriber)
      : subscriber_(std::move(subscriber)) {
    ++watch_count;
  }
  ~SubscriberWatch() override {
    subscriber_->End();
    --watch_count;
  }

  void Next(Callback done) override { subscriber_->Next(std::move(done)); }

 private:
  const std::shared_ptr<Subscriber> subscriber_;
};

}  // namespace

std::string ChangeCursorOf(const Snapshot& snapshot) {
  return EncodePosition({snapshot.revision + 1, ""});
}

Result<std::unique_ptr<Watch>> Watch::Start(Core& core, WatchRequest request) {
  if (request.dids.size() > kMostWatchedDids) {
    return Fail(Code::kInvalid, "a watch may name at most {} DIDs", kMostWatchedDids);
  }
  for (const std::string& did : request.dids) RETURN_IF_ERROR(RequireDid("each of dids", did));
  std::ranges::sort(request.dids);
  request.dids.erase(std::unique(request.dids.begin(), request.dids.end()), request.dids.end());
  if (watch_count >= kMostWatches) {
    return Fail(Code::kUnavailable, "this gateway already has {} subscribers", kMostWatches);
  }

  // With a cursor there is no need for a head yet, so a client can resume on a gateway that has
  // only just started.
  if (!request.after) {
    ASSIGN_OR_RETURN(const Snapshot present, PresentSnapshot(core.view()));
    request.after = ChangeCursorOf(present);
  }
  ASSIGN_OR_RETURN(store::ChangePosition position, DecodePosition(*request.after));
  return std::make_unique<SubscriberWatch>(
      std::make_shared<Subscriber>(core, std::move(request.dids), std::move(position)));
}

}  // namespace vtr::gateway
