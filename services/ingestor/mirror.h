#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/ledger/step.h"
#include "lib/store/head.h"

// Writing the ledger's rows ahead, at the revision after the head. The call belongs in a
// transaction, together with the record of what it disturbed.
namespace vtr::ingestor {

// What a write may have put out of date.
struct Disturbance {
  std::vector<trust::Input> inputs;
  std::map<store::Urge, std::vector<std::string>> subjects;
  std::vector<store::Mark> marks;
};

// A row that is the same as before gets no new version.
Result<Disturbance> MirrorStep(store::Database& database, store::Revision revision,
                               const ledger::Step& step);

}  // namespace vtr::ingestor
