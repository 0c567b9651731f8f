#pragma once

#include <map>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "lib/config/given.h"

// Readers of the database's settings. None of their errors shows a password.
namespace vtr::config {

// Values by libpq's keywords.
using DatabaseParameters = std::map<std::string, std::string>;

// A URL or a keyword string that libpq can read.
Result<std::string> ReadDatabaseUrl(const Given& given);

// A host, or the folder of a Unix socket.
Result<std::string> ReadDatabaseHost(const Given& given);
Result<std::string> ReadDatabasePort(const Given& given);
Result<std::string> ReadDatabaseName(const Given& given);
// Spaces and quotes may be part of a password, so only a line ending is removed.
Result<std::string> ReadPassword(const Given& given);
// One of libpq's, as in "verify-full".
Result<std::string> ReadSslMode(const Given& given);

// One connection string from DATABASE_URL and the POSTGRES_* settings; empty if there are neither.
// Fails where they contradict each other.
Result<std::string> ConnectionString(const std::string& url, DatabaseParameters parameters);

// The passwords in a connection string, as they are meant and with either kind of escapes.
std::vector<std::string> PasswordsIn(const std::string& connection_string);

}  // namespace vtr::config
