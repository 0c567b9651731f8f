#pragma once

#include <absl/time/time.h>

#include <functional>

namespace vtr::bench {

absl::Duration ProcessorTimeIn(const std::function<void()>& action);

// The mean processor time of one Ed25519 verification.
absl::Duration TimeSignatureCheck(size_t samples);

}  // namespace vtr::bench
