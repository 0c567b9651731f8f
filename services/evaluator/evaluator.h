#pragma once

#include <stop_token>

#include "lib/base/result.h"
#include "lib/config/settings.h"

namespace vtr::evaluator {

// Pass2: assesses the subjects that the ingestor hands out, from the database alone. It decides and
// has no network.
// Runs until `stop`. Fails only when it cannot start.
Status Run(const config::Settings& settings, const std::stop_token& stop);

}  // namespace vtr::evaluator
