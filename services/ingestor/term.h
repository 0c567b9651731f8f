#pragma once

#include <stop_token>

#include "lib/config/settings.h"
#include "lib/store/lease.h"

namespace vtr::ingestor {

// Leads until `stop` or the first failure, and says which it was. kInvalid means that the settings
// are at fault, and another term would fail the same way.
Error RunTerm(const config::Settings& settings, store::Epoch epoch, const std::stop_token& stop);

}  // namespace vtr::ingestor
