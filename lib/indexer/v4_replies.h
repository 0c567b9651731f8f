#pragma once

#include <string_view>

#include "lib/indexer/dialect.h"
#include "lib/json/value.h"

// The JSON of the Indexer's v4 API as ledger rows. No I/O.
namespace vtr::indexer::v4 {

Result<ledger::TrustRegistry> ReadEcosystem(const json::Value& object);
Result<ledger::CredentialSchema> ReadSchema(const json::Value& object);
Result<ledger::Permission> ReadParticipant(const json::Value& object);
Result<ledger::Corporation> ReadCorporation(const json::Value& object);
Result<ledger::ExchangeRate> ReadExchangeRate(const json::Value& object);

// These take the key that was asked for: at an older height a session's "id" is a row number.
Result<ledger::Session> ReadSession(const json::Value& object, std::string_view id);
Result<ledger::TrustDeposit> ReadDeposit(const json::Value& object, std::string_view account);

// When it was anchored. Fails unless the object is of this very digest.
Result<absl::Time> ReadDigest(const json::Value& object, std::string_view digest);

}  // namespace vtr::indexer::v4
