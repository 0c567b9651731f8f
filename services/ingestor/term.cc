#include "services/ingestor/term.h"

#include <algorithm>
#include <utility>

#include "lib/base/log.h"
#include "lib/base/memory.h"
#include "lib/did/did.h"
#include "lib/store/index.h"
#include "services/ingestor/adopt.h"
#include "services/ingestor/background.h"
#include "services/ingestor/feed.h"
#include "services/ingestor/meters.h"
#include "services/ingestor/pruner.h"
#include "services/ingestor/reconciler.h"
#include "services/ingestor/repair.h"
#include "services/ingestor/round.h"

namespace vtr::ingestor {
namespace {

constexpr absl::Duration kTimerInterval = absl::Milliseconds(200);
// Keeps a round of timers short, since a block that arrives meanwhile waits for it.
constexpr size_t kSubjectsPerSlice = 1000;
// A few statements, such as those after a change of settings, go through whole tables.
constexpr absl::Duration kLongestStatement = absl::Minutes(10);

// The ingestor's main loop. Rounds run one at a time, and blocks come first.
class Term {
 public:
  Term(const config::Settings& settings, store::Epoch epoch, std::stop_token stop)
      : epoch_(epoch),
        stop_(std::move(stop)),
        database_(settings.database_url, "ingestor", kLongestStatement),
        leader_(settings, database_, epoch, stop_),
        background_(leader_),
        anchors_(leader_),
        pruner_(leader_, background_) {
    database_.GiveUpOn(stop_);
  }

  Status Run() {
    RETURN_IF_ERROR(Open());
    // Heights mean the primary registry's, so nothing is committed before it has one. Until then
    // whatever is dirty waits in the round that will carry its initial sync.
    RETURN_IF_ERROR(round_->Resume());
    if (!height_) RETURN_IF_ERROR(leader_.Await([&] { return feeds_[0]->has_step(); }));
    RETURN_IF_ERROR(height_ ? FinishRound() : TakeStep(0));

    for (;;) {
      RETURN_IF_ERROR(leader_.Await([&] { return HasStep() || HasChores(); }));
      for (size_t i = 0; i < feeds_.size(); ++i) RETURN_IF_ERROR(TakeStep(i));
      // While catching up, timers still get a turn now and then.
      if (HasStep() ? Now() >= next_timers_ + kTimerInterval : HasChores()) {
        RETURN_IF_ERROR(DoChores());
      }
    }
  }

 private:
  Status Open() {
    const config::Settings& settings = leader_.settings;
    ASSIGN_OR_RETURN(leader_.hub,
                     bus::Hub::Start({settings.host, settings.bus_port, settings.bus_advertise_host,
                                      [this](const auto& request) { OnRefresh(request); }}));
    RETURN_IF_ERROR(store::AdvertiseBus(database_, epoch_, leader_.hub->address()));

    ASSIGN_OR_RETURN(registries_, IdentifyRegistries(leader_, stop_));
    leader_.rules = RulesOf(settings, registries_);
    ASSIGN_OR_RETURN(const store::Head head, AdoptSettings(leader_));
    log::Info("leading, with the bus at {}", leader_.hub->address().endpoint);
    head_ = head.revision;
    if (head.registries[0].cursor) height_ = head.registries[0].cursor->height;
    round_.emplace(leader_, anchors_, head_);
    gauges_.emplace(settings.database_url, *leader_.hub);

    for (size_t i = 0; i < registries_.size(); ++i) {
      RETURN_IF_ERROR(Follow(registries_[i], head.registries[i].cursor));
    }
    leader_.background = [this]() -> Status {
      RETURN_IF_ERROR(RecordTips());
      return background_.Advance();
    };
    return {};
  }

  Status Follow(config::Registry registry, const std::optional<ledger::Cursor>& cursor) {
    if (cursor) RETURN_IF_ERROR(anchors_.Follow(registry, *cursor));
    // Whatever answers at its URLs now, a registry stays in the dialect that it was synced in.
    if (cursor && registry.version == 0) registry.version = static_cast<int>(cursor->version);
    const config::Settings& settings = leader_.settings;
    ASSIGN_OR_RETURN(feeds_.emplace_back(),
                     Feed::Start(settings, registry, cursor, [this] { leader_.Post([] {}); }));
    if (settings.reconcile_interval == absl::ZeroDuration()) return {};
    ASSIGN_OR_RETURN(reconcilers_.emplace_back(),
                     Reconciler::Start(settings, registry, *feeds_.back()));
    return {};
  }

  // On the hub's thread.
  void OnRefresh(const bus::v1::RefreshRequest& request) {
    if (did::IsDid(request.did()))
      leader_.Post([this, request] { background_.AddRefresh(request); });
  }

  Status RecordTips() {
    for (size_t i = 0; i < feeds_.size(); ++i) {
      const auto tips = feeds_[i]->TakeTips();
      if (tips.empty()) continue;
      RETURN_IF_ERROR(leader_.Write([&] {
        return store::PutIndexerState(database_, leader_.rules.registries[i].id, tips.back());
      }));
    }
    return {};
  }

  bool HasStep() const { return std::ranges::any_of(feeds_, &Feed::has_step); }

  bool HasChores() const {
    return Now() >= next_timers_ || background_.has_requests() || background_.has_harvest() ||
           anchors_.has_answers();
  }

  Status TakeStep(size_t feed) {
    std::optional<ledger::Step> step = feeds_[feed]->TakeStep();
    if (!step) return {};
    if (step->recheck) return Repair(*std::move(step));
    if (feed == 0) height_ = step->cursor.height;
    RETURN_IF_ERROR(anchors_.Follow(registries_[feed], step->cursor));
    if (step->empty()) return SkipEmptyBlocks(*step);

    const absl::Time started = Now();
    RETURN_IF_ERROR(round_->Mirror(*step));
    RETURN_IF_ERROR(FinishRound());
    log::Info("committed {} {} of {} in {}", step->initial ? "the initial sync at block" : "block",
              step->cursor.height, step->registry, absl::FormatDuration(Now() - started));
    return step->initial ? store::AnalyzeIndex(database_) : Status();
  }

  Status Repair(ledger::Step reading) {
    ASSIGN_OR_RETURN(const ledger::Step repairs, FindRepairs(database_, std::move(reading)));
    if (!repairs.empty()) {
      RETURN_IF_ERROR(round_->Mirror(repairs));
      RETURN_IF_ERROR(FinishRound());
      log::Info("repaired {} rows of {} at block {}, which its Indexer had not reported",
                repairs.rows.size() + repairs.removed_dids.size(), repairs.registry,
                repairs.cursor.height);
    }
    CountReconciliation(repairs.registry,
                        repairs.empty() ? Reconciliation::kClean : Reconciliation::kRepaired);
    return {};
  }

  Status SkipEmptyBlocks(const ledger::Step& step) {
    const auto advance = [&]() -> Status {
      RETURN_IF_ERROR(store::PutCursor(database_, step.registry, step.cursor));
      return store::PublishHeights(database_);
    };
    RETURN_IF_ERROR(leader_.Write(advance, store::Database::Commit::kDurable));
    leader_.hub->AnnounceCommit();
    return {};
  }

  // One round for the finished background crawls and polls, and a slice of the due verdicts.
  Status DoChores() {
    ASSIGN_OR_RETURN(const auto harvests, background_.TakeHarvests());
    for (const Background::Harvest& harvest : harvests) {
      RETURN_IF_ERROR(round_->Absorb(harvest.attempts));
      if (!harvest.refreshes.empty()) RETURN_IF_ERROR(round_->Request(harvest.refreshes[0].did()));
    }
    RETURN_IF_ERROR(round_->Absorb(anchors_.TakeAnswers()));
    ASSIGN_OR_RETURN(const auto due, store::FindDueSubjects(database_, Now(), kSubjectsPerSlice));
    RETURN_IF_ERROR(round_->Renew(due));
    RETURN_IF_ERROR(FinishRound());
    for (const Background::Harvest& harvest : harvests) {
      for (const auto& request : harvest.refreshes) leader_.hub->AnswerRefresh(request.id(), head_);
    }

    next_timers_ =
        Now() + (due.size() == kSubjectsPerSlice ? absl::ZeroDuration() : kTimerInterval);
    RETURN_IF_ERROR(background_.StartRefreshes(head_));
    RETURN_IF_ERROR(background_.StartDue());
    RETURN_IF_ERROR(anchors_.Poll());
    if (std::exchange(has_memory_to_release_, false)) ReleaseFreeMemory();
    return pruner_.Advance();
  }

  Status FinishRound() {
    if (round_->pending()) {
      RETURN_IF_ERROR(round_->Finish(*height_));
      ++head_;
      leader_.hub->AnnounceCommit();
    }
    has_memory_to_release_ |= round_->is_large();
    round_.emplace(leader_, anchors_, head_);
    return {};
  }

  const store::Epoch epoch_;
  const std::stop_token stop_;
  store::Database database_;
  Leader leader_;
  Background background_;
  Anchors anchors_;
  Pruner pruner_;
  std::optional<Gauges> gauges_;
  std::vector<config::Registry> registries_;
  std::vector<std::unique_ptr<Feed>> feeds_;
  std::vector<std::unique_ptr<Reconciler>> reconcilers_;
  store::Revision head_ = 0;
  // Where the primary registry's cursor stands.
  std::optional<ledger::Height> height_;
  std::optional<Round> round_;
  absl::Time next_timers_;
  bool has_memory_to_release_ = false;
};

}  // namespace

Error RunTerm(const config::Settings& settings, store::Epoch epoch, const std::stop_token& stop) {
  return Term(settings, epoch, stop).Run().error();
}

}  // namespace vtr::ingestor
