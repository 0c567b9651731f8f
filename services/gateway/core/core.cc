#include "services/gateway/core/core.h"

#include <atomic>

#include "lib/base/log.h"
#include "lib/bus/spoke.h"
#include "services/gateway/core/pool.h"
#include "services/gateway/core/refresher.h"
#include "services/gateway/core/refusals.h"
#include "services/gateway/core/waiters.h"

namespace vtr::gateway {
namespace {

constexpr absl::Duration kLongestRead = absl::Seconds(10);

}  // namespace

struct Core::Parts {
  explicit Parts(const config::Settings& settings)
      : retention(settings.history_retention),
        refresh_token(settings.refresh_token),
        // A refresh may wait for one round to end before its own fetches count.
        refresher(settings.refresh_rate, 4 * settings.fetch_timeout + absl::Seconds(10),
                  [this](bus::v1::ToLeader message) { spoke->Send(std::move(message)); }),
        keeper(settings.database_url, settings.cache_megabytes << 20,
               [this](const View& view) { Notice(view); }),
        pool(settings.database_url),
        spoke(bus::Spoke::Start({.database_url = settings.database_url,
                                 .role = bus::v1::ROLE_GATEWAY,
                                 .on_message = [this](const auto& message) { Hear(message); }})) {}

  // The keeper's thread calls on all the other parts, and they on the keeper.
  ~Parts() { keeper.Stop(); }

  void Notice(const View& view) {
    if (!view.database_connected) refresher.Abandon(DatabaseDown());
    refresher.Tick(view.head.revision);
    if (HasGivenUp()) refresher.Abandon(Stopping());
    waiters.Release(view);
  }

  void Hear(const bus::v1::FromLeader& message) {
    for (const bus::v1::RefreshDone& answer : message.refreshes()) refresher.Hear(answer);
    if (message.committed() || !message.refreshes().empty()) keeper.Wake();
  }

  bool HasGivenUp() const { return absl::ToUnixMillis(Now()) >= give_up_at_millis; }

  const absl::Duration retention;
  const std::string refresh_token;
  std::atomic<int64_t> give_up_at_millis = std::numeric_limits<int64_t>::max();
  Quota height_waits{kMostHeightWaits};
  Quota watches{kMostWatches};
  Refresher refresher;
  Waiters waiters;
  ViewKeeper keeper;
  Pool pool;
  std::unique_ptr<bus::Spoke> spoke;
};

Core::Core(const config::Settings& settings) : parts_(std::make_unique<Parts>(settings)) {}

Core::~Core() = default;

std::shared_ptr<const View> Core::view() const { return parts_->keeper.view(); }

absl::Duration Core::retention() const { return parts_->retention; }

Quota& Core::watches() { return parts_->watches; }

void Core::Read(const Moment& moment, std::function<void(Reader&)> read, OnFailure fail,
                store::Patience patience) {
  const auto read_one = [moment, read = std::move(read), fail](Readers& readers) {
    const Result<Reader*> reader = readers.At(moment);
    reader.ok() ? read(**reader) : fail(reader.error());
  };
  ReadMany(moment.min_height, read_one, std::move(fail), std::move(patience));
}

void Core::ReadMany(std::optional<ledger::Height> min_height, std::function<void(Readers&)> read,
                    OnFailure fail, store::Patience patience) {
  auto run = [=, &parts = *parts_, read = std::move(read)](store::Database& database) {
    Readers readers(database, parts.keeper, parts.retention,
                    {std::min(patience.deadline, Now() + kLongestRead), patience.stop});
    if (const Status wanted = patience.Check(); !wanted.ok()) return fail(wanted.error());
    if (min_height) {
      const auto reached = readers.At({.min_height = min_height});
      if (!reached.ok()) return fail(parts.HasGivenUp() ? Stopping() : reached.error());
    }
    read(readers);
  };
  Pool::Job job{std::move(run), fail};
  if (!min_height || view()->head.height() >= min_height) return parts_->pool.Submit(job);

  Quota::Place place = parts_->height_waits.Take();
  if (!place) return fail(Overloaded());
  const auto is_over = [&parts = *parts_, min_height](const View& view) {
    return view.head.height() >= min_height || view.HasLostDatabase() || parts.HasGivenUp();
  };
  When(
      is_over, {std::min(patience.deadline, Now() + kLongestHeightWait), patience.stop},
      [&pool = parts_->pool, job = std::move(job), place = std::move(place)] { pool.Submit(job); });
}

bool Core::TryFromCache(const Moment& moment, const std::function<void(Reader&)>& read) const {
  auto snapshot = PresentSnapshot(view());
  if (!moment.is_present() || !snapshot.ok() || moment.min_height > snapshot->height) return false;
  CheckedDatabase none;
  Reader reader(none, *std::move(snapshot));
  read(reader);
  return reader.status().ok();
}

void Core::When(std::function<bool(const View&)> is_ready, store::Patience patience,
                std::function<void()> then) {
  parts_->waiters.Add({std::move(is_ready), std::move(patience), std::move(then)}, parts_->keeper);
}

Result<RefreshPermit> Core::PermitRefresh(std::string_view authorization) const {
  return RefreshPermit::Check(parts_->refresh_token, authorization);
}

void Core::Refresh(RefreshPermit, const std::string& did, std::function<void(Status)> done) {
  const Result<Snapshot> snapshot = PresentSnapshot(view());
  if (!snapshot.ok()) return done(snapshot.error());
  if (!snapshot->view->database_connected) return done(DatabaseDown());
  parts_->refresher.Request(did, std::move(done));
}

void Core::GiveUpWaitsAt(absl::Time time) { parts_->give_up_at_millis = absl::ToUnixMillis(time); }

Result<Reader*> Readers::At(const Moment& moment) {
  for (auto& [opened_at, reader] : opened_) {
    if (opened_at == moment) return &reader;
  }
  ASSIGN_OR_RETURN(Snapshot snapshot, SnapshotAt(view_, moment, retention_, database_));
  return &opened_.emplace_back(moment, Reader(database_, std::move(snapshot), patience_)).second;
}

Status Readers::Finish() {
  for (auto& [moment, reader] : opened_) {
    Status finished = reader.Finish();
    if (finished.ok()) continue;
    const Code code = finished.error().code;
    if (code == Code::kUnavailable || code == Code::kGone) return finished;
  }
  return {};
}

std::string PublicMessage(const Error& error) {
  if (error.code == Code::kInternal) {
    log::Error("a request failed: {}", error.message);
    return "an internal error: see the gateway's log";
  }
  return error.message.starts_with("PostgreSQL") ? DatabaseDown().message : error.message;
}

}  // namespace vtr::gateway
