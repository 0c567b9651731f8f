#pragma once

#include <string>

#include "lib/trust/assess.h"

namespace vtr::trust {

// Resolves the DID and judges every credential in every presentation that it links.
Assessed AssessDid(Inquiry& inquiry, const std::string& did);

}  // namespace vtr::trust
