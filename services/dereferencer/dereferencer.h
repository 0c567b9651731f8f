#pragma once

#include <stop_token>

#include "lib/base/result.h"
#include "lib/config/settings.h"

namespace vtr::dereferencer {

// Pass1: fetches the URLs that the ingestor hands out, stores what they serve, and reports where
// each document leads. It does all the network and decides nothing.
// Runs until `stop`. Fails only when it cannot start.
Status Run(const config::Settings& settings, const std::stop_token& stop);

}  // namespace vtr::dereferencer
