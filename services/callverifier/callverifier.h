#pragma once

#include <stop_token>

#include "lib/config/settings.h"

namespace vtr::callverifier {

// Verifies calls over HTTP and gRPC until `stop`. It needs no database and no other service.
Status Run(const config::Settings& settings, const std::stop_token& stop);

}  // namespace vtr::callverifier
