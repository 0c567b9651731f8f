#pragma once

#include "sandbox/api/v1_json.h"

// Ledger rows as the Indexer's v4 API writes them.
namespace vtr::sandbox::v4 {

json::Object Render(const Ledger& ledger, const Version<ledger::TrustRegistry>& version, View view);
json::Object Render(const Ledger& ledger, const Version<ledger::CredentialSchema>& version,
                    View view);
json::Object Render(const Ledger& ledger, const Version<ledger::Permission>& version, View view);
json::Object Render(const Ledger& ledger, const Version<ledger::Session>& version, View view);
json::Object Render(const Ledger& ledger, const Version<ledger::TrustDeposit>& version, View view);
json::Object Render(const Ledger& ledger, const Version<ledger::Corporation>& version, View view);
json::Object Render(const ledger::ExchangeRate& rate, int64_t id, absl::Time updated);

json::Array RenderActivity(Block block, Height height);

}  // namespace vtr::sandbox::v4
