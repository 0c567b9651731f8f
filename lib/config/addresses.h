#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/config/given.h"

// Readers of places on a network. Each error says what the setting takes.
namespace vtr::config {

Result<uint16_t> ReadPort(const Given& given);
// A name or an address; brackets around an IPv6 one are removed.
Result<std::string> ReadHost(const Given& given);
// An Indexer's URL in one spelling, without a trailing slash or "/verana".
Result<std::string> ReadBaseUrl(const Given& given);
Result<std::vector<std::string>> ReadWitnessUrls(const Given& given);
// A bare address gets its full prefix length.
Result<std::vector<std::string>> ReadCidrs(const Given& given);
// Each is HOST:PORT:ADDRESS:PORT, of which any part may be empty.
Result<std::vector<std::string>> ReadDetours(const Given& given);
// Key exchanges, as OpenSSL spells them.
Result<std::vector<std::string>> ReadTlsGroups(const Given& given);
// Each is a range, a domain without its leading "." or "*.", or "*".
Result<std::vector<std::string>> ReadProxyExceptions(const Given& given);

}  // namespace vtr::config
