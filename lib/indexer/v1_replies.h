#pragma once

#include <string_view>

#include "lib/indexer/dialect.h"
#include "lib/json/value.h"

// The JSON of the Indexer's v1 API as ledger rows. No I/O.
namespace vtr::indexer::v1 {

Result<ledger::TrustRegistry> ReadTrustRegistry(const json::Value& object);
Result<ledger::CredentialSchema> ReadSchema(const json::Value& object);
Result<ledger::Permission> ReadPermission(const json::Value& object);

// These take the key that was asked for: at an older height a session's "id" is a row number.
Result<ledger::Session> ReadSession(const json::Value& object, std::string_view id);
Result<ledger::DirectoryEntry> ReadDirectoryEntry(const json::Value& object, std::string_view did);
Result<ledger::TrustDeposit> ReadDeposit(const json::Value& object, std::string_view account);

}  // namespace vtr::indexer::v1
