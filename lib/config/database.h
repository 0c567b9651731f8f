#pragma once

#include <map>
#include <string>

#include "lib/base/result.h"
#include "lib/config/given.h"

// Readers of the database's settings. None of their errors shows a password.
namespace vtr::config {

// A URL or a keyword string that libpq can read.
Result<std::string> ReadDatabaseUrl(const Given& given);

// A host, or the folder of a Unix socket.
Result<std::string> ReadDatabaseHost(const Given& given);
Result<std::string> ReadDatabasePort(const Given& given);
Result<std::string> ReadDatabaseName(const Given& given);
// Spaces and quotes may be part of a password, so only a line ending is removed.
Result<std::string> ReadPassword(const Given& given);

// A libpq connection string from values by keyword.
std::string ConnectionString(const std::map<std::string, std::string>& parameters);

}  // namespace vtr::config
