#include "services/ingestor/assessing.h"

#include <algorithm>

#include "lib/store/record.h"
#include "services/ingestor/progress.h"

namespace vtr::ingestor {

Result<std::vector<trust::Finding>> AssessOnWorkers(Leader& leader, store::Revision revision,
                                                    std::span<const std::string> subjects) {
  // Large enough to share the look-ups, small enough to keep every worker busy.
  const size_t batch = std::clamp<size_t>(subjects.size() / 8, 4, 100);
  const std::string rules = store::ToRecord(leader.rules);
  std::vector<trust::Finding> findings;
  Status status;
  const auto collect = [&](const bus::v1::Outcome& outcome) {
    for (const std::string& record : outcome.assess().findings()) {
      auto finding = store::FromRecord<trust::Finding>(record);
      if (finding.ok()) {
        findings.push_back(*std::move(finding));
      } else {
        status = finding.error();
      }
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
    progress.Report(findings.size());
    return findings.size() == subjects.size();
  }));
  return findings;
}

}  // namespace vtr::ingestor
