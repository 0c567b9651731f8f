#pragma once

#include <optional>
#include <string>

#include "lib/trust/inquiry.h"

// The costly half of Pass2. Each subject is assessed alone, so any number can run at once.
namespace vtr::trust {

struct Assessed {
  // Its `assessment` hash is left for whoever stores the assessment.
  Finding finding;
  // Of a DID.
  std::optional<Assessment> assessment;
};

// A pure function of the circumstances. `subject` is a key (subject.h).
Assessed Assess(const std::string& subject, const Circumstances& circumstances);

}  // namespace vtr::trust
