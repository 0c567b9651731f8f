#include "services/ingestor/assessing.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/store/documents.h"
#include "lib/store/record.h"
#include "lib/trust/subject.h"
#include "services/ingestor/progress.h"

namespace vtr::ingestor {
namespace {

// The finding on a subject that keeps bringing down its evaluator: nothing about it holds. It is
// assessed again when its own document changes, on a ledger change or a refresh, or after
// RETRY_INTERVAL.
Result<trust::Finding> SetAside(Leader& leader, const std::string& key) {
  log::Error("set aside {}: it keeps bringing down the evaluator that assesses it", Quote(key));
  trust::Finding finding{.subject = key, .changes_at = Now() + leader.settings.retry_interval};
  if (!trust::IsDidSubject(key)) return finding;

  const std::optional<trust::Link> link = trust::DocumentLink(key);
  if (link) finding.inputs = {trust::input::Url(link->urls[0])};
  const trust::Assessment assessment{
      .dereference_errors = {{link ? link->urls[0] : key,
                              "its documents were set aside: they keep bringing down a worker"}}};
  const store::Document document = store::MakeDocument(store::ToRecord(assessment));
  RETURN_IF_ERROR(store::PutDocuments(leader.database, {&document, 1}));
  finding.assessment = document.hash;
  return finding;
}

}  // namespace

Result<std::vector<trust::Finding>> AssessOnWorkers(Leader& leader, store::Revision revision,
                                                    std::span<const std::string> subjects) {
  // Large enough to share the look-ups, small enough to keep every worker busy.
  const size_t batch = std::clamp<size_t>(subjects.size() / 8, 4, 100);
  const std::string rules = store::ToRecord(leader.rules);
  std::vector<trust::Finding> findings;
  Status status;
  const auto keep = [&](Result<trust::Finding> finding) {
    if (finding.ok()) {
      findings.push_back(*std::move(finding));
    } else {
      status = finding.error();
    }
  };
  const auto collect = [&](const bus::v1::Outcome& outcome) {
    for (const std::string& record : outcome.assess().findings()) {
      keep(store::FromRecord<trust::Finding>(record));
    }
    for (const std::string& key : outcome.set_aside().assess().subjects()) {
      keep(SetAside(leader, key));
    }
  };

  for (size_t start = 0; start < subjects.size(); start += batch) {
    bus::v1::Task task;
    bus::v1::AssessTask& assess = *task.mutable_assess();
    assess.set_revision(revision);
    assess.set_now_unix_ms(absl::ToUnixMillis(Now()));
    assess.set_rules(rules);
    for (size_t i = start; i < std::min(start + batch, subjects.size()); ++i) {
      assess.add_subjects(subjects[i]);
    }
    leader.Submit(std::move(task), bus::Priority::kBlock, start / batch, collect);
  }

  Progress progress("subjects assessed", subjects.size());
  RETURN_IF_ERROR(leader.Await([&]() -> Result<bool> {
    RETURN_IF_ERROR(status);
    RETURN_IF_ERROR(leader.Tell(progress.Report(findings.size())));
    return findings.size() == subjects.size();
  }));
  return findings;
}

}  // namespace vtr::ingestor
