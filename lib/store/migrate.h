#pragma once

#include <span>
#include <stop_token>

#include "lib/base/embedded.h"
#include "lib/store/database.h"

// The tables live in the schema "vtr". Its format is the number of the last file in migrations/
// that has been applied.
namespace vtr::store {

// Sorted by name, so that the nth is migration n.
std::span<const EmbeddedFile> MigrationFiles();

// Applies the missing migrations, all in one transaction. Safe when many processes do so at once.
// Fails with kUnsupported for a database that this program must not use.
Status Migrate(Database& database);

// Fails with kUnavailable until an ingestor has migrated the database, and as Migrate does for one
// that is newer than the program. Writes nothing.
Status CheckFormat(Database& database);

// In words for an operator. Fails when the database cannot be reached, or could not be migrated.
// Writes nothing.
Result<std::string> DescribeFormat(Database& database);

// Repeats Migrate or CheckFormat while it fails with kUnavailable, logging why.
Status WaitFor(Status (*step)(Database&), Database& database, const std::stop_token& stop);

}  // namespace vtr::store
