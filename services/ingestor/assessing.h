#pragma once

#include <span>
#include <string>
#include <vector>

#include "lib/store/rows.h"
#include "services/ingestor/leader.h"

namespace vtr::ingestor {

// Has the evaluators assess the subjects at `revision`, and waits for their findings.
Result<std::vector<trust::Finding>> AssessOnWorkers(Leader& leader, store::Revision revision,
                                                    std::span<const std::string> subjects);

}  // namespace vtr::ingestor
