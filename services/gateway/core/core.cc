#include "services/gateway/core/core.h"

#include "lib/bus/spoke.h"
#include "services/gateway/core/pool.h"
#include "services/gateway/core/refresher.h"

namespace vtr::gateway {
namespace {

constexpr size_t kReaderThreads = 8;

}  // namespace

struct Core::Parts {
  explicit Parts(const config::Settings& settings)
      : retention(settings.history_retention),
        // A refresh may wait for one round to end before its own fetches count.
        refresher(4 * settings.fetch_timeout + absl::Seconds(10),
                  [this](bus::v1::ToLeader message) { Send(std::move(message)); }),
        keeper(settings.database_url,
               [this](const View& view) { refresher.Tick(view.head.revision); }),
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
  ViewKeeper keeper;
  Pool pool;
  std::unique_ptr<bus::Spoke> spoke;
};

Core::Core(const config::Settings& settings) : parts_(std::make_unique<Parts>(settings)) {}

Core::~Core() = default;

std::shared_ptr<const View> Core::view() const { return parts_->keeper.view(); }

void Core::Read(const Moment& moment, std::function<void(Reader&)> read,
                std::function<void(const Error&)> fail) {
  const Status queued =
      parts_->pool.Submit([this, moment, read = std::move(read), fail](store::Database& database) {
        auto snapshot = SnapshotAt(view(), moment, parts_->retention, database);
        if (!snapshot.ok()) return fail(snapshot.error());
        Reader reader(database, *std::move(snapshot));
        read(reader);
      });
  if (!queued.ok()) fail(queued.error());
}

void Core::Refresh(const std::string& did, std::function<void(Status)> done) {
  if (const auto snapshot = PresentSnapshot(view()); !snapshot.ok()) return done(snapshot.error());
  parts_->refresher.Request(did, std::move(done));
}

}  // namespace vtr::gateway
