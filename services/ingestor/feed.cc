#include "services/ingestor/feed.h"

#include "lib/base/complaint.h"
#include "services/ingestor/meters.h"
#include "services/ingestor/progress.h"

namespace vtr::ingestor {
namespace {

constexpr size_t kStepsAhead = 8;

}  // namespace

indexer::FollowerOptions FollowerOptionsOf(const config::Settings& settings,
                                           const config::Registry& registry) {
  return {.registry = registry.id,
          .base_urls = registry.base_urls,
          .extra_ca_file = settings.extra_ca_file,
          .proxy = settings.outbound_proxy,
          .no_proxy = settings.outbound_no_proxy,
          .version = registry.version != 0
                         ? std::optional(static_cast<ledger::ApiVersion>(registry.version))
                         : std::nullopt};
}

Feed::Feed(std::string registry, absl::Duration poll_interval, std::optional<ledger::Cursor> cursor,
           OnNews on_news)
    : registry_(std::move(registry)),
      poll_interval_(poll_interval),
      on_news_(std::move(on_news)),
      cursor_(std::move(cursor)) {}

Feed::~Feed() { stop_.request_stop(); }

Result<std::unique_ptr<Feed>> Feed::Start(const config::Settings& settings,
                                          const config::Registry& registry,
                                          std::optional<ledger::Cursor> cursor, OnNews on_news) {
  std::unique_ptr<Feed> feed(
      new Feed(registry.id, settings.poll_interval, std::move(cursor), std::move(on_news)));
  Feed* const self = feed.get();
  indexer::FollowerOptions options = FollowerOptionsOf(settings, registry);
  options.on_wake = [self] { self->wakes_.Post({}); };
  ASSIGN_OR_RETURN(feed->follower_,
                   indexer::Follower::Create(std::move(options), feed->stop_.get_token()));
  feed->thread_ = std::jthread([self] { self->Run(); });
  return feed;
}

std::optional<ledger::Step> Feed::TakeStep() {
  auto taken = steps_.Take(absl::ZeroDuration(), {}, 1);
  if (taken.empty()) return std::nullopt;
  takes_.Post({});
  return std::move(taken[0]);
}

void Feed::Recheck(ledger::Step doubts) {
  doubts_.Post(std::move(doubts));
  wakes_.Post({});
}

void Feed::Run() {
  Complaint complaint("following " + registry_);
  while (!stop_.stop_requested()) {
    const absl::Time started = Now();
    if (const Status polled = Poll(); polled.ok()) {
      complaint.Settle();
    } else if (!stop_.stop_requested()) {
      complaint.Raise(polled.error().message);
      ReportTip(std::nullopt);
    }
    wakes_.Take(poll_interval_ - (Now() - started), stop_.get_token());
  }
}

Status Feed::Poll() {
  ASSIGN_OR_RETURN(const ledger::ApiVersion version, follower_->Version());
  if (cursor_ && cursor_->version != version) {
    return Fail(Code::kUnavailable,
                "it was synced as v{}, and cannot go on as v{}: correct its \"version\", or start "
                "on an empty database",
                static_cast<int>(cursor_->version), static_cast<int>(version));
  }
  ASSIGN_OR_RETURN(const ledger::Height tip, follower_->Tip());
  if (cursor_ && tip < cursor_->height) {
    return Fail(Code::kUnavailable, "its Indexer is at block {}, behind our {}", tip,
                cursor_->height);
  }
  if (cursor_) {
    ReportTip(tip);
  } else {
    // A registry whose rows cannot be read stays unreachable, however well it tells its height.
    if (!reported_tip_) ReportTip(tip);
    log::Info("initial sync of {} at block {}", registry_, tip);
    ASSIGN_OR_RETURN(ledger::Step step, follower_->InitialStep(tip));
    ReportTip(tip);
    Offer(std::move(step));
  }

  const ledger::Height first = cursor_->height;
  Progress progress("blocks of " + registry_ + " read", tip - first);
  while (!stop_.stop_requested()) {
    ASSIGN_OR_RETURN(std::optional<ledger::Step> step, follower_->NextStep(*cursor_, tip));
    if (!step) break;
    progress.Report(step->cursor.height - first);
    Offer(std::move(*step));
  }
  SettleDoubts(tip);
  return {};
}

// A failure here must not make the registry look unreachable. The next reconciliation tries again.
void Feed::SettleDoubts(ledger::Height tip) {
  std::vector<ledger::Step> doubts = doubts_.Take(absl::ZeroDuration());
  if (doubts.empty()) return;
  auto step = follower_->Recheck(doubts.back(), *cursor_, tip);
  if (!step.ok()) {
    log::Warn("reconciling {} failed: {}", registry_, step.error().message);
    CountReconciliation(registry_, Reconciliation::kFailed);
  } else if (*step) {
    Offer(**std::move(step));
  } else {
    doubts_.Post(std::move(doubts.back()));
  }
}

void Feed::ReportTip(std::optional<ledger::Height> tip) {
  if (reported_tip_ && *reported_tip_ == tip) return;
  reported_tip_.emplace(tip);
  tips_.Post(tip);
  on_news_();
}

void Feed::Offer(ledger::Step step) {
  cursor_ = step.cursor;
  takes_.Take(absl::ZeroDuration());
  steps_.Post(std::move(step));
  on_news_();
  while (steps_.size() >= kStepsAhead && !stop_.stop_requested()) {
    takes_.Take(absl::Seconds(1), stop_.get_token());
  }
}

}  // namespace vtr::ingestor
