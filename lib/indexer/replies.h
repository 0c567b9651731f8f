#pragma once

#include <string_view>
#include <vector>

#include "lib/indexer/dialect.h"
#include "lib/indexer/record.h"

// The JSON that every version of the Indexer's API has in common. No I/O.
namespace vtr::indexer {

// These leave out the members that each version names in its own way.
ledger::TrustRegistry ReadCommonTrustRegistry(Record& record);
ledger::Permission ReadCommonPermission(Record& record);
ledger::TrustDeposit ReadCommonDeposit(Record& record, std::string_view account);

// Leaves out what is not a number.
Result<std::vector<ledger::Parameter>> ReadParameters(const json::Value& object);

// The whole reply to "changes".
Result<Block> ReadBlock(const json::Value& reply, ledger::Height height);

// Whether it has the form of an address on the chain. The Indexer answers 400 for anything else.
bool IsAddress(std::string_view text);

// Whether a session id, DID or address can be both asked for and stored. Others are passed over.
bool IsUsableKey(Kind kind, std::string_view key);

}  // namespace vtr::indexer
