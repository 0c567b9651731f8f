#pragma once

#include <stop_token>

#include "lib/base/result.h"
#include "lib/config/settings.h"

namespace vtr::gateway {

// Answers questions from the last committed revision. It never writes to the database.
// Runs until `stop`. Fails only when it cannot start.
Status Run(const config::Settings& settings, const std::stop_token& stop);

}  // namespace vtr::gateway
