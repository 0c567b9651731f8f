#pragma once

#include <absl/time/clock.h>
#include <absl/time/time.h>

#include <optional>
#include <string>
#include <string_view>

namespace vtr {

// A moment that may be unset.
using OptionalTime = std::optional<absl::Time>;

// Reads an RFC 3339 time with its offset; nothing for any other text or an impossible date.
OptionalTime ParseTime(std::string_view text);

// UTC with milliseconds, as in 2026-01-02T03:04:05.678Z.
std::string FormatTime(absl::Time time);

// UTC in whole seconds, as in 2026-01-02T03:04:05Z.
std::string FormatSeconds(absl::Time time);

// The wall clock, in the whole milliseconds that the database and the APIs keep.
absl::Time Now();

}  // namespace vtr
