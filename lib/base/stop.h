#pragma once

#include <absl/time/time.h>

#include <stop_token>

namespace vtr {

// Sleeps for `duration`. Returns false, and early, when a stop is requested.
bool Sleep(absl::Duration duration, const std::stop_token& stop);

// A token that SIGTERM and SIGINT stop. If the process is still alive `grace` later, it exits.
// Call once, before any other thread starts; it blocks both signals, which children inherit.
std::stop_token StopOnSignals(absl::Duration grace);

}  // namespace vtr
