#pragma once

#include <absl/time/time.h>

#include <cstdint>
#include <string>
#include <vector>

#include "lib/base/log.h"
#include "lib/base/result.h"
#include "lib/config/given.h"

// One reader for each kind of value. Each error says what the setting takes.
namespace vtr::config {

// Seconds, or amounts with units, as in "1h30m". Only an interval must be more than zero.
Result<absl::Duration> ReadDuration(const Given& given);
Result<absl::Duration> ReadInterval(const Given& given);
// A duration in which a bare number is days.
Result<absl::Duration> ReadDays(const Given& given);

// A whole number, at least 1.
Result<int> ReadCount(const Given& given);
// Text that fits in a header.
Result<std::string> ReadToken(const Given& given);

Result<std::vector<std::string>> ReadWords(const Given& given);
// KERI identifiers.
Result<std::vector<std::string>> ReadAids(const Given& given);

Result<bool> ReadFlag(const Given& given);
// True for "reject", false for the setting's word for the opposite.
Result<bool> ReadRejection(const Given& given, std::string_view lenient_word);
Result<log::Level> ReadLogLevel(const Given& given);
Result<log::Format> ReadLogFormat(const Given& given);

}  // namespace vtr::config
