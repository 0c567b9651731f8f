#pragma once

#include <string_view>
#include <vector>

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

// Leaves out what is not a number.
Result<std::vector<ledger::Parameter>> ReadParameters(const json::Value& object);

// The whole reply to "changes/{height}".
Result<Block> ReadBlock(const json::Value& reply, ledger::Height height);

// Whether a session id, DID or account can be both asked for and stored. Others are passed over.
bool IsUsableKey(Kind kind, std::string_view key);

}  // namespace vtr::indexer::v1
