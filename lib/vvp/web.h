#pragma once

#include <stop_token>

#include "lib/vvp/sources.h"

namespace vtr::vvp {

// Fetches behind the address guard: dossiers over HTTPS, and logs over HTTP too, as real witnesses
// serve them. A time-out or a failed connection is kUnavailable. A stop ends every wait.
Result<Fetch> FetchFromWeb(const config::Settings& settings, std::stop_token stop);

}  // namespace vtr::vvp
