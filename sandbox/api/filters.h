#pragma once

#include "sandbox/api/routes.h"
#include "sandbox/registry/tree.h"

// The filters of the lists, in the words of the v1 Indexer and of the registry's own queries.
namespace vtr::sandbox {

// The permissions at the height of a call.
class TreeAt final : public vpr::Tree {
 public:
  explicit TreeAt(const Call& call) : call_(call) {}

  std::optional<vpr::Permission> FindPermission(int64_t id) const override;
  OptionalTime SlashOf(const std::string& account) const override;

 private:
  const Call& call_;
};

// Refuses a filter whose value is of the wrong kind.
std::optional<Refusal> CheckFilters(const http::Request& request);

bool Matches(const Call& call, const Version<ledger::TrustRegistry>& version);
bool Matches(const Call& call, const Version<ledger::CredentialSchema>& version);
bool Matches(const Call& call, const Version<ledger::Permission>& version);
bool Matches(const Call& call, const Version<ledger::Session>& version);
bool Matches(const Call& call, const Version<ledger::DirectoryEntry>& version);

// Applies `active_gf_only` and `preferred_language`.
void Narrow(const Call& call, ledger::TrustRegistry& registry);

}  // namespace vtr::sandbox
