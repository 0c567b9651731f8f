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

Result<uint16_t> ReadPort(const Given& given);
// A name or an address; brackets around an IPv6 one are removed.
Result<std::string> ReadHost(const Given& given);
// An Indexer's URL in one spelling, without a trailing slash or "/verana".
Result<std::string> ReadBaseUrl(const Given& given);
// A bare address gets its full prefix length.
Result<std::vector<std::string>> ReadCidrs(const Given& given);
// Each is HOST:PORT:ADDRESS:PORT, of which any part may be empty.
Result<std::vector<std::string>> ReadDetours(const Given& given);

Result<bool> ReadFlag(const Given& given);
// True for "reject", false for the setting's word for the opposite.
Result<bool> ReadRejection(const Given& given, std::string_view lenient_word);
Result<log::Level> ReadLogLevel(const Given& given);

// An absolute path, in which "~" has become `home`.
Result<std::string> ReadPath(const Given& given, std::string_view home);
// The path of a readable file of PEM certificates.
Result<std::string> ReadCaFile(const Given& given, std::string_view home);

}  // namespace vtr::config
