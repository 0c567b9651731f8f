// The queries as the registry's specification has them. An Indexer lacks some, and bends others.

#include "lib/ledger/permission.h"
#include "sandbox/api/v1_rows.h"

namespace vtr::sandbox {
namespace {

// [MOD-PERM-QRY-3]
Outcome FindWithDid(const Call& call, const char* name) {
  const http::Request& request = call.request;
  for (const char* required : {"did", "type", "schema_id"}) {
    if (!request.parameter(required)) return Refusal{400, fmt::format("{} is required", required)};
  }
  const int64_t schema_id = *ParseInt(*request.parameter("schema_id"));
  if (!call.ledger.VersionAt<ledger::CredentialSchema>(schema_id, call.at)) {
    return Refusal{404, fmt::format("There is no schema {}", schema_id)};
  }
  const std::string country(request.parameter("country").value_or(""));
  const OptionalTime when = ParseTime(request.parameter("when").value_or(""));
  auto versions = call.ledger.List<ledger::Permission>({.at = call.at});
  std::erase_if(versions, [&](const Version<ledger::Permission>& version) {
    const vpr::Permission& row = version.row;
    return !Matches(call, version) || !row.effective_from || !Covers(row, country) ||
           (when && !TreeAt(call).IsValid(row, *when));
  });
  return WrapList(call, name, std::move(versions));
}

constexpr Route kVprRoutes[] = {
    {"/vpr/tr/v1/get/", GetRow<ledger::TrustRegistry>, "trust_registry"},
    {"/vpr/tr/v1/list", ListRows<ledger::TrustRegistry>, "trust_registries"},
    {"/vpr/tr/v1/params", GetParameters, "tr"},
    {"/vpr/cs/v1/get/", GetRow<ledger::CredentialSchema>, "schema"},
    {"/vpr/cs/v1/js/", GetSchemaText},
    {"/vpr/cs/v1/list", ListRows<ledger::CredentialSchema>, "schemas"},
    {"/vpr/cs/v1/params", GetParameters, "cs"},
    {"/vpr/perm/v1/get/", GetRow<ledger::Permission>, "permission"},
    {"/vpr/perm/v1/list", ListRows<ledger::Permission>, "permissions"},
    {"/vpr/perm/v1/find_with_did", FindWithDid, "permissions"},
    {"/vpr/perm/v1/beneficiaries", GetBeneficiaries, "permissions"},
    {"/vpr/perm/v1/get_session/", GetRow<ledger::Session>, "session"},
    {"/vpr/perm/v1/list_sessions", ListRows<ledger::Session>, "sessions"},
    {"/vpr/perm/v1/params", GetParameters, "perm"},
    {"/vpr/dd/v1/get/", GetRow<ledger::DirectoryEntry>, "did"},
    {"/vpr/dd/v1/list", ListRows<ledger::DirectoryEntry>, "dids"},
    {"/vpr/dd/v1/params", GetParameters, "dd"},
    {"/vpr/td/v1/get/", GetDeposit, "trust_deposit"},
    {"/vpr/td/v1/params", GetParameters, "td"},
    {"/vpr/bank/v1/params", GetParameters, "bank"},
};

}  // namespace

std::span<const Route> VprRoutes() { return kVprRoutes; }

}  // namespace vtr::sandbox
