#include "services/evaluator/evaluator.h"

#include <algorithm>
#include <thread>

#include "lib/base/complaint.h"
#include "lib/base/mailbox.h"
#include "lib/base/stop.h"
#include "lib/bus/spoke.h"
#include "lib/store/migrate.h"
#include "lib/store/record.h"
#include "lib/trust/assess.h"
#include "lib/trust/subject.h"
#include "services/evaluator/output.h"
#include "services/evaluator/stored_evidence.h"

namespace vtr::evaluator {
namespace {

// Each thread holds a database connection. More than this is better had from more processes.
constexpr unsigned kMostThreads = 8;

Result<bus::v1::AssessOutcome> AssessAll(const bus::v1::AssessTask& task, store::Database& database,
                                         trust::Memo& memo) {
  ASSIGN_OR_RETURN(const auto rules, store::FromRecord<trust::Rules>(task.rules()));
  StoredEvidence evidence(database, task.revision());
  std::vector<std::string> dids;
  std::ranges::copy_if(task.subjects(), std::back_inserter(dids), trust::IsDidSubject);
  evidence.Prefetch(dids);

  const trust::Circumstances given{evidence, rules, absl::FromUnixMillis(task.now_unix_ms()), memo};
  bus::v1::AssessOutcome outcome;
  Output output(database, evidence);
  for (const std::string& subject : task.subjects()) {
    trust::Assessed assessed = trust::Assess(subject, given);
    RETURN_IF_ERROR(evidence.status());
    RETURN_IF_ERROR(output.Add(assessed));
    outcome.add_findings(store::ToRecord(assessed.finding));
  }
  RETURN_IF_ERROR(output.Flush());
  return outcome;
}

void Work(const config::Settings& settings, Mailbox<bus::v1::Task>& tasks, bus::Spoke& spoke,
          trust::Memo& memo, const std::stop_token& stop) {
  store::Database database(settings.database_url, "evaluator");
  Complaint complaint("assessing");
  while (!stop.stop_requested()) {
    for (const bus::v1::Task& task : tasks.Take(absl::Seconds(1), stop, 1)) {
      bus::v1::ToLeader report;
      bus::v1::Outcome* outcome = report.add_outcomes();
      outcome->set_id(task.id());
      if (auto assessed = AssessAll(task.assess(), database, memo); assessed.ok()) {
        *outcome->mutable_assess() = *std::move(assessed);
        complaint.Settle();
      } else {
        complaint.Raise(assessed.error().message);
        Sleep(absl::Milliseconds(250), stop);
      }
      spoke.Send(std::move(report));
    }
  }
}

}  // namespace

Status Run(const config::Settings& settings, const std::stop_token& stop) {
  {
    store::Database database(settings.database_url, "evaluator");
    RETURN_IF_ERROR(store::WaitFor(store::CheckFormat, database, stop));
  }
  const unsigned thread_count = std::clamp(std::thread::hardware_concurrency(), 1U, kMostThreads);
  Mailbox<bus::v1::Task> tasks;
  trust::Memo memo;
  const auto spoke = bus::Spoke::Start({
      .database_url = settings.database_url,
      .role = bus::v1::ROLE_EVALUATOR,
      .capacity = thread_count + 1,
      .on_message =
          [&](bus::v1::FromLeader message) {
            for (bus::v1::Task& task : *message.mutable_tasks()) tasks.Post(std::move(task));
          },
  });
  std::vector<std::jthread> threads;
  for (unsigned i = 0; i < thread_count; ++i) {
    threads.emplace_back([&] { Work(settings, tasks, *spoke, memo, stop); });
  }
  return {};
}

}  // namespace vtr::evaluator
