#pragma once

#include <functional>
#include <memory>
#include <stop_token>
#include <vector>

#include "lib/base/mailbox.h"
#include "lib/bus/hub.h"
#include "lib/config/settings.h"
#include "lib/store/head.h"
#include "lib/store/lease.h"
#include "lib/store/resources.h"
#include "lib/trust/rules.h"
#include "services/ingestor/renewal.h"

namespace vtr::ingestor {

// What the parts of the ingestor share during one term of leadership. They all run on one thread;
// other threads reach it through Post.
//
// Any failure ends the term, and the next one starts from what the database holds. Nothing in
// memory is ever repaired.
class Leader {
 public:
  Leader(const config::Settings& settings, store::Database& database, store::Epoch epoch,
         std::stop_token stop)
      : settings(settings), database(database), epoch_(epoch), stop_(std::move(stop)) {}

  store::FetchTimers timers() const {
    return {settings.cache_ttl, settings.retry_interval, settings.retry_window,
            SpreadOf(settings.cache_ttl)};
  }

  // A transaction that commits only while this term lasts.
  Status Write(const std::function<Status()>& body,
               store::Database::Commit commit = store::Database::Commit::kLazy) {
    return store::TransactAsLeader(database, epoch_, commit, body);
  }

  // Lets the gateways show how far the round has come.
  Status Tell(const std::optional<store::SyncProgress>& progress) {
    return progress ? Write([&] { return store::PutProgress(database, *progress); }) : Status();
  }

  // From any thread. The action runs inside Await.
  void Post(std::function<void()> action) { actions_.Post(std::move(action)); }

  // Hands a task to the workers. `done` runs inside Await.
  void Submit(bus::v1::Task task, bus::Priority priority, size_t affinity, bus::Hub::Done done);

  // Runs posted actions and the background work until `finished` says so. Fails on a stop.
  Status Await(const std::function<Result<bool>()>& finished);

  const config::Settings& settings;
  store::Database& database;
  trust::Rules rules;
  // Moves the background crawls on, so that they do not wait for a round.
  std::function<Status()> background;

 private:
  const store::Epoch epoch_;
  const std::stop_token stop_;
  Mailbox<std::function<void()>> actions_;

 public:
  // Last, so that its thread is gone before the mailbox is.
  std::unique_ptr<bus::Hub> hub;
};

}  // namespace vtr::ingestor
