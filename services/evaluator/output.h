#pragma once

#include <string>
#include <vector>

#include "lib/store/documents.h"
#include "lib/store/evidence.h"
#include "lib/store/index.h"
#include "lib/trust/assess.h"

namespace vtr::evaluator {

// What one task leaves in the database: assessments, and what the search needs of them. It is
// written in batches.
class Output {
 public:
  Output(store::Database& database, store::StoredEvidence& evidence)
      : database_(database), evidence_(evidence) {}

  // Fills in the finding's `assessment`.
  Status Add(trust::Assessed& assessed);
  // The findings may be reported only after this.
  Status Flush();

 private:
  std::string TitleOf(const trust::SchemaAddress& schema);
  Status IndexGovernance(const trust::GovernanceCheck& check);

  store::Database& database_;
  store::StoredEvidence& evidence_;
  absl::flat_hash_map<store::Key, std::string> titles_;
  std::vector<store::Document> assessments_;
  std::vector<store::FactRow> facts_;
  size_t bytes_ = 0;
};

}  // namespace vtr::evaluator
