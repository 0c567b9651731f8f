#include "services/evaluator/evaluator.h"

#include <algorithm>
#include <mutex>
#include <thread>

#include "lib/base/complaint.h"
#include "lib/base/mailbox.h"
#include "lib/base/stop.h"
#include "lib/bus/spoke.h"
#include "lib/metrics/metrics.h"
#include "lib/metrics/worker_monitor.h"
#include "lib/store/migrate.h"
#include "lib/store/record.h"
#include "lib/trust/assess.h"
#include "lib/trust/subject.h"
#include "services/evaluator/output.h"

namespace vtr::evaluator {
namespace {

// Each thread holds a database connection. More than this is better had from more processes.
constexpr unsigned kMostThreads = 8;

const metrics::Counter kAssessments("vtr_assessments_total",
                                    "Subjects assessed: DIDs, VTJSCs and governance frameworks.");
const metrics::Histogram kAssessmentDuration("vtr_assessment_duration_seconds",
                                             "Time to assess one subject.");

// What the threads share.
struct Workshop {
  Mailbox<bus::v1::Task> tasks;
  trust::Memo memo;
  std::mutex large_documents;
};

Result<bus::v1::AssessOutcome> AssessAll(const bus::v1::AssessTask& task, store::Database& database,
                                         Workshop& workshop) {
  ASSIGN_OR_RETURN(const auto rules, store::FromRecord<trust::Rules>(task.rules()));
  store::StoredEvidence evidence(database, task.revision(), workshop.large_documents);
  std::vector<std::string> dids;
  std::ranges::copy_if(task.subjects(), std::back_inserter(dids), trust::IsDidSubject);
  evidence.Prefetch(dids);

  const trust::Circumstances given{evidence, rules, absl::FromUnixMillis(task.now_unix_ms()),
                                   workshop.memo};
  bus::v1::AssessOutcome outcome;
  Output output(database, evidence);
  for (const std::string& subject : task.subjects()) {
    const absl::Time start = absl::Now();
    trust::Assessed assessed = trust::Assess(subject, given);
    RETURN_IF_ERROR(evidence.status());
    RETURN_IF_ERROR(output.Add(assessed));
    evidence.FinishSubject();
    outcome.add_findings(store::ToRecord(assessed.finding));
    kAssessments.Add();
    kAssessmentDuration.Observe(absl::Now() - start);
  }
  RETURN_IF_ERROR(output.Flush());
  return outcome;
}

void Work(const config::Settings& settings, Workshop& workshop, bus::Spoke& spoke,
          const std::stop_token& stop) {
  store::Database database(settings.database_url, "evaluator", store::kWorkerStatementLimit);
  database.GiveUpOn(stop);
  Complaint complaint("assessing");
  while (!stop.stop_requested()) {
    for (const bus::v1::Task& task : workshop.tasks.Take(absl::Seconds(1), stop, 1)) {
      // A restart of the database while this thread was idle is no reason to fail a task.
      database.DropIfBroken();
      bus::v1::ToLeader report;
      bus::v1::Outcome* outcome = report.add_outcomes();
      outcome->set_id(task.id());
      if (auto assessed = AssessAll(task.assess(), database, workshop); assessed.ok()) {
        *outcome->mutable_assess() = *std::move(assessed);
        complaint.Settle();
      } else if (!stop.stop_requested()) {
        complaint.Raise(assessed.error().message);
        if (!store::IsDatabaseTrouble(assessed.error()))
          outcome->set_fault(assessed.error().message);
        Sleep(absl::Milliseconds(250), stop);
      }
      spoke.Send(std::move(report));
    }
  }
}

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  kAssessments.Add(0);
  kAssessmentDuration.With({});
  store::Database watched(settings.database_url, "monitor", store::kWorkerStatementLimit);
  watched.GiveUpOn(stop);
  ASSIGN_OR_RETURN(const auto monitor,
                   metrics::WorkerMonitor::Start(settings.host, settings.metrics_port,
                                                 [&] { return store::CheckFormat(watched); }));
  {
    store::Database database(settings.database_url, "evaluator", store::kWorkerStatementLimit);
    database.GiveUpOn(stop);
    RETURN_IF_ERROR(store::WaitFor(store::CheckFormat, database, stop));
  }
  const unsigned thread_count = std::clamp(std::thread::hardware_concurrency(), 1U, kMostThreads);
  Workshop workshop;
  const auto spoke = bus::Spoke::Start({
      .database_url = settings.database_url,
      .role = bus::v1::ROLE_EVALUATOR,
      .capacity = thread_count + 1,
      .on_message =
          [&](bus::v1::FromLeader message) {
            monitor->HeardFromLeader();
            for (bus::v1::Task& task : *message.mutable_tasks()) {
              workshop.tasks.Post(std::move(task));
            }
          },
  });
  std::vector<std::jthread> threads;
  for (unsigned i = 0; i < thread_count; ++i) {
    threads.emplace_back([&] { Work(settings, workshop, *spoke, stop); });
  }
  return {};
}

}  // namespace vtr::evaluator
