#include "services/gateway/core/core.h"

#include "lib/base/log.h"
#include "lib/bus/spoke.h"
#include "services/gateway/core/pool.h"
#include "services/gateway/core/refresher.h"
#include "services/gateway/core/waiters.h"

namespace vtr::gateway {
namespace {

constexpr size_t kReaderThreads = 8;
constexpr absl::Duration kLongestRead = absl::Seconds(10);

}  // namespace

struct Core::Parts {
  explicit Parts(const config::Settings& settings)
      : retention(settings.history_retention),
        // A refresh may wait for one round to end before its own fetches count.
        refresher(4 * settings.fetch_timeout + absl::Seconds(10),
                  [this](bus::v1::ToLeader message) { Send(std::move(message)); }),
        keeper(settings.database_url,
               [this](const View& view) {
                 refresher.Tick(view.head.revision);
                 waiters.Release(view);
               }),
        pool(settings.database_url, kReaderThreads),
        spoke(bus::Spoke::Start({.database_url = settings.database_url,
                                 .role = bus::v1::ROLE_GATEWAY,
                                 .on_message = [this](const auto& message) { Hear(message); }})) {}

  // The spoke and the keeper call each other, so the spoke is let go of first, under a lock.
  ~Parts() {
    const std::lock_guard lock(spoke_mutex);
    closing = true;
  }

  void Send(bus::v1::ToLeader message) {
    const std::lock_guard lock(spoke_mutex);
    if (!closing) spoke->Send(std::move(message));
  }

  void Hear(const bus::v1::FromLeader& message) {
    for (const bus::v1::RefreshDone& answer : message.refreshes()) refresher.Hear(answer);
    if (message.committed() || !message.refreshes().empty()) keeper.Wake();
  }

  const absl::Duration retention;
  std::mutex spoke_mutex;
  bool closing = false;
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
  auto job = [=, this, read = std::move(read)](store::Database& database) {
    Readers readers(database, view(), parts_->retention,
                    {std::min(patience.deadline, Now() + kLongestRead), patience.stop});
    if (const Status wanted = patience.Check(); !wanted.ok()) return fail(wanted.error());
    if (min_height) {
      if (const auto reached = readers.At({.min_height = min_height}); !reached.ok())
        return fail(reached.error());
    }
    read(readers);
  };
  auto submit = [this, job = std::move(job), fail = std::move(fail)] {
    if (const Status queued = parts_->pool.Submit(job); !queued.ok()) fail(queued.error());
  };
  if (!min_height) return submit();
  When([min_height](const View& view) { return view.head.height() >= min_height; },
       {std::min(patience.deadline, Now() + kLongestHeightWait), patience.stop}, std::move(submit));
}

bool Core::TryFromCache(const Moment& moment, const std::function<void(Reader&)>& read) const {
  auto snapshot = PresentSnapshot(view());
  if (!moment.is_present() || !snapshot.ok() || moment.min_height > snapshot->height) return false;
  // With no patience, the reader never gets as far as connecting.
  store::Database unused("", "");
  Reader reader(unused, *std::move(snapshot), {.deadline = absl::InfinitePast()});
  read(reader);
  return reader.status().ok();
}

void Core::When(std::function<bool(const View&)> is_ready, store::Patience patience,
                std::function<void()> then) {
  parts_->waiters.Add({std::move(is_ready), std::move(patience), std::move(then)}, parts_->keeper);
}

Status Core::CheckKept(Reader& reader, store::Revision revision) const {
  return gateway::CheckKept(reader.scope().database, *reader.snapshot().view, revision,
                            parts_->retention);
}

void Core::Refresh(const std::string& did, std::function<void(Status)> done) {
  if (const auto snapshot = PresentSnapshot(view()); !snapshot.ok()) return done(snapshot.error());
  parts_->refresher.Request(did, std::move(done));
}

Result<Reader*> Readers::At(const Moment& moment) {
  for (auto& [opened_at, reader] : opened_) {
    if (opened_at == moment) return &reader;
  }
  ASSIGN_OR_RETURN(Snapshot snapshot, SnapshotAt(view_, moment, retention_, database_));
  return &opened_.emplace_back(moment, Reader(database_, std::move(snapshot), patience_)).second;
}

std::string PublicMessage(const Error& error) {
  if (error.code == Code::kInternal) {
    log::Error("a request failed: {}", error.message);
    return "an internal error: see the gateway's log";
  }
  return error.message.starts_with("PostgreSQL") ? "the database is not available" : error.message;
}

}  // namespace vtr::gateway
