#include "services/ingestor/meters.h"

#include "lib/base/complaint.h"
#include "lib/base/stop.h"
#include "lib/metrics/metrics.h"
#include "lib/store/census.h"
#include "lib/store/head.h"

namespace vtr::ingestor {
namespace {

using metrics::Counter;
using metrics::Gauge;

const Gauge kLeading("vtr_leader", "1 while this ingestor leads.");
const Gauge kBlockHeight("vtr_block_height", "The last committed block.", {"registry"});
const Gauge kIndexerHeight("vtr_indexer_height", "The Indexer's newest block.", {"registry"});
const Gauge kBlockLag("vtr_block_lag", "Blocks indexed but not committed.", {"registry"});
const Gauge kIndexerUp("vtr_indexer_up", "1 while the Indexer can be followed.", {"registry"});
const Gauge kLastCommit("vtr_last_commit_timestamp_seconds", "When the last revision was made.");
const Gauge kQueueDepth("vtr_queue_depth", "Tasks waiting or under way.", {"queue"});
const Gauge kWorkers("vtr_workers", "Workers on the bus.", {"role"});
const Gauge kVerdicts("vtr_verdicts", "Tracked DIDs.", {"status"});
const Gauge kFailing("vtr_failing_resources", "URLs whose last try failed.", {"state"});

const metrics::Histogram kPassDuration("vtr_pass_duration_seconds", "Parts of a round.", {"pass"});
const Counter kRetries("vtr_fetch_retries_total", "Tries of a URL whose last try had failed.");
const Counter kSetAside("vtr_tasks_set_aside_total", "Tasks that kept failing workers.", {"queue"});
const Counter kPruned("vtr_pruned_rows_total", "Rows deleted by pruning.", {"table"});
const Counter kReconciliations("vtr_reconciliations_total", "Comparisons with an Indexer's lists.",
                               {"registry", "outcome"});
constexpr std::string_view kOutcomes[] = {"clean", "repaired", "failed"};

// A census reads every verdict, so it may take only this share of the time.
constexpr int kCensusRest = 200;

void ShowWorkload(std::string_view queue, std::string_view role, bus::Workload workload) {
  kQueueDepth.With({queue}).Set(static_cast<double>(workload.tasks));
  kWorkers.With({role}).Set(static_cast<double>(workload.workers));
}

Status ShowHeights(store::Database& database) {
  ASSIGN_OR_RETURN(const store::Head head, store::ReadHead(database));
  for (const store::RegistryState& registry : head.registries) {
    const auto height = static_cast<double>(registry.height.value_or(0));
    const auto tip = static_cast<double>(registry.indexer_height.value_or(0));
    kBlockHeight.With({registry.id}).Set(height);
    kIndexerHeight.With({registry.id}).Set(tip);
    kBlockLag.With({registry.id}).Set(std::max(0.0, tip - height));
    kIndexerUp.With({registry.id}).Set(registry.indexer_height && !registry.unreachable ? 1 : 0);
    for (const std::string_view outcome : kOutcomes) {
      kReconciliations.With({registry.id, outcome}).Add(0);
    }
  }
  ASSIGN_OR_RETURN(const OptionalTime committed, store::LastCommitTime(database));
  if (committed) kLastCommit.Set(absl::ToDoubleSeconds(*committed - absl::UnixEpoch()));
  return {};
}

Status ShowCensus(store::Database& database) {
  using enum trust::TrustStatus;
  ASSIGN_OR_RETURN(store::Census census, store::TakeCensus(database));
  for (const trust::TrustStatus status : {kTrusted, kPartial, kUntrusted}) {
    kVerdicts.With({trust::Name(status)}).Set(static_cast<double>(census.verdicts[status]));
  }
  kFailing.With({"retrying"}).Set(static_cast<double>(census.retrying));
  kFailing.With({"given_up"}).Set(static_cast<double>(census.given_up));
  return {};
}

}  // namespace

Gauges::Gauges(const std::string& database_url, const bus::Hub& hub)
    : database_(database_url, "ingestor metrics"),
      hub_(hub),
      thread_([this](const std::stop_token& stop) { Run(stop); }) {
  kLeading.Set(1);
}

Gauges::~Gauges() {
  thread_ = {};
  kLeading.Set(0);
  for (const Gauge* gauge : {&kBlockHeight, &kIndexerHeight, &kBlockLag, &kIndexerUp, &kLastCommit,
                             &kQueueDepth, &kWorkers, &kVerdicts, &kFailing}) {
    gauge->Clear();
  }
}

void Gauges::Run(const std::stop_token& stop) {
  database_.GiveUpOn(stop);
  Complaint complaint("reading the metrics");
  absl::Time next_census;
  do {
    ShowWorkload("fetch", "dereferencer", hub_.WorkloadOf(bus::v1::ROLE_DEREFERENCER));
    ShowWorkload("assess", "evaluator", hub_.WorkloadOf(bus::v1::ROLE_EVALUATOR));
    Status status = ShowHeights(database_);
    if (const absl::Time start = Now(); status.ok() && start >= next_census) {
      status = ShowCensus(database_);
      next_census = start + std::min(kCensusRest * (Now() - start), absl::Minutes(1));
    }
    if (status.ok()) complaint.Settle();
    if (!status.ok() && !stop.stop_requested()) complaint.Raise(status.error().message);
  } while (Sleep(absl::Seconds(1), stop));
}

void StartMetrics() {
  kLeading.Set(0);
  kRetries.Add(0);
  for (const std::string_view queue : {"fetch", "assess"}) kSetAside.With({queue}).Add(0);
}

PassTimer::~PassTimer() { kPassDuration.With({pass_}).Observe(Now() - started_at_); }

void CountRetry() { kRetries.Add(); }

void CountSetAside(const bus::v1::Task& task) {
  kSetAside.With({task.has_fetch() ? "fetch" : "assess"}).Add();
}

void CountPruned(std::string_view table, int64_t rows) {
  kPruned.With({table}).Add(static_cast<double>(rows));
}

void CountReconciliation(std::string_view registry, Reconciliation outcome) {
  kReconciliations.With({registry, kOutcomes[static_cast<int>(outcome)]}).Add();
}

}  // namespace vtr::ingestor
