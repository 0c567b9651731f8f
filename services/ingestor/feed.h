#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <thread>

#include "lib/base/mailbox.h"
#include "lib/config/settings.h"
#include "lib/indexer/follower.h"

namespace vtr::ingestor {

indexer::FollowerOptions FollowerOptionsOf(const config::Settings& settings,
                                           const config::Registry& registry);

// Reads one registry's steps on a thread of its own, a few ahead of the rounds, so that an Indexer
// that hangs holds up neither the timers nor the other registries.
class Feed {
 public:
  // Runs on the feed's thread whenever there is a step to take or the tip has changed.
  using OnNews = std::function<void()>;

  // `cursor` is nothing before the initial sync.
  static Result<std::unique_ptr<Feed>> Start(const config::Settings& settings,
                                             const config::Registry& registry,
                                             std::optional<ledger::Cursor> cursor, OnNews on_news);
  ~Feed();

  bool has_step() const { return steps_.size() > 0; }
  std::optional<ledger::Step> TakeStep();

  // From any thread. Has the rows of `doubts` read again, as a step in its turn.
  void Recheck(ledger::Step doubts);

  // What the Indexer has answered since the last call: its tip, or nothing if it failed.
  std::vector<std::optional<ledger::Height>> TakeTips() { return tips_.Take(absl::ZeroDuration()); }

 private:
  Feed(std::string registry, absl::Duration poll_interval, std::optional<ledger::Cursor> cursor,
       OnNews on_news);

  void Run();
  Status Poll();
  void SettleDoubts(ledger::Height tip);
  void ReportTip(std::optional<ledger::Height> tip);
  void Offer(ledger::Step step);

  const std::string registry_;
  const absl::Duration poll_interval_;
  const OnNews on_news_;
  std::optional<ledger::Cursor> cursor_;
  std::optional<std::optional<ledger::Height>> reported_tip_;
  std::stop_source stop_;
  Mailbox<std::monostate> wakes_;
  Mailbox<std::monostate> takes_;
  Mailbox<ledger::Step> steps_;
  Mailbox<ledger::Step> doubts_;
  Mailbox<std::optional<ledger::Height>> tips_;
  std::unique_ptr<indexer::Follower> follower_;
  std::jthread thread_;
};

}  // namespace vtr::ingestor
