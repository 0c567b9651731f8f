#pragma once

#include <stop_token>

#include "lib/base/result.h"
#include "lib/config/settings.h"

namespace vtr::ingestor {

// Follows the registries, hands out Pass1 and Pass2, and commits each round. One ingestor leads;
// any others stand by.
// Runs until `stop`. Fails only when it cannot start.
Status Run(const config::Settings& settings, const std::stop_token& stop);

}  // namespace vtr::ingestor
