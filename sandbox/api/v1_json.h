#pragma once

#include "lib/json/value.h"
#include "sandbox/ledger.h"

// Ledger rows as the Indexer's v1 API writes them.
namespace vtr::sandbox {

// The real server writes a row differently depending on how it was asked for.
struct View {
  bool at_height = false;
  bool in_list = false;
  // For the registry's own queries, which leave nothing out.
  bool is_native = false;
  absl::Time now;
};

json::Object Render(const Version<ledger::TrustRegistry>& version, View view);
json::Object Render(const Version<ledger::CredentialSchema>& version, View view);
json::Object Render(const Version<ledger::Permission>& version, View view);
json::Object Render(const Version<ledger::Session>& version, View view);
json::Object Render(const Version<ledger::DirectoryEntry>& version, View view);
json::Object Render(const Version<ledger::TrustDeposit>& version, View view);

json::Array RenderActivity(const Block& block, Height height);

}  // namespace vtr::sandbox
