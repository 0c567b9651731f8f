#include "services/gateway/core/describe.h"
#include "services/gateway/core/offer.h"
#include "services/gateway/graphql/arguments.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

Result<Output> QueryTrust(Request& request, const json::Value& arguments) {
  const std::string& did = arguments["did"].string();
  RETURN_IF_ERROR(RequireDid("did", did));
  ASSIGN_OR_RETURN(Reader* const reader, request.At(MomentIn(arguments)));
  return Gathered(*reader, [&] { return reader->Find<store::VerdictRow>(store::ByName(did)); });
}

std::vector<FailedCredential> FailuresOf(Reader& reader, const store::VerdictRow& verdict,
                                         bool optional) {
  std::vector<FailedCredential> failures = Detail(reader, verdict).failed;
  std::erase_if(failures, [&](const auto& failed) { return IsOptional(failed) != optional; });
  return failures;
}

Result<bool> IsStale(Reader& reader, const store::VerdictRow& verdict) {
  ASSIGN_OR_RETURN(const TrustSummary summary, Summarize(reader, verdict.did));
  return summary.stale;
}

void AddTrustResult(Resolvers& resolvers) {
  const Type<store::VerdictRow> result(resolvers, "TrustResult");
  result.Add("did", [](auto& row) { return row.did; });
  result.Add("trustStatus", [](auto& row) { return row.status; });
  result.Add("production", [](auto& row) { return row.production; });
  result.Add("reason", [](auto& row) {
    return row.IsVerifiableService() ? std::nullopt : std::optional(row.reason);
  });
  result.Add("evaluatedAt",
             [](Reader& reader, auto& row) { return reader.ClockOf(row).evaluated_at; });
  result.Add("evaluatedAtBlock",
             [](Reader& reader, auto& row) { return reader.ClockOf(row).evaluated_at_block; });
  result.Add("expiresAt", [](Reader& reader, auto& row) { return reader.ClockOf(row).expires_at; });
  result.Add("stale", [](Reader& reader, auto& row) { return IsStale(reader, row); });
  result.Add("validCredentials",
             [](Reader& reader, auto& row) { return Detail(reader, row).credentials; });
  result.Add("ignoredCredentials",
             [](Reader& reader, auto& row) { return FailuresOf(reader, row, /*optional=*/true); });
  result.Add("failedCredentials",
             [](Reader& reader, auto& row) { return FailuresOf(reader, row, /*optional=*/false); });
  result.Add("warnings", [](Reader& reader, auto& row) { return Detail(reader, row).warnings; });
  result.Add("dereferenceErrors",
             [](Reader& reader, auto& row) { return Detail(reader, row).dereference_errors; });
}

void AddFailuresOfTrust(Resolvers& resolvers) {
  const Type<FailedCredential> failed(resolvers, "FailedCredential");
  failed.Add("id", [](auto& self) { return OrNull(self.credential->id); });
  failed.Add("uri", [](auto& self) { return OrNull(self.credential->presentation_url); });
  failed.Add("errorCode", [](auto& self) { return self.failure.code; });
  failed.Add("error", [](auto& self) { return self.failure.message; });

  const Type<trust::DereferenceError> error(resolvers, "DereferenceError");
  error.Add("vpUrl", [](auto& self) { return self.url; });
  error.Add("error", [](auto& self) { return self.error; });
}

void AddCredential(Resolvers& resolvers) {
  const Type<PresentedCredential> credential(resolvers, "Credential");
  credential.Add("credentialId", [](auto& self) { return OrNull(self.credential->id); });
  credential.Add("subjectDid", [](auto& self) { return *self.presented_by; });
  credential.Add("issuerDid", [](auto& self) { return self.credential->issuer; });
  credential.Add("ecsType", [](auto& self) { return self.credential->ecs_type; });
  credential.Add("vtjscId", [](auto& self) { return self.credential->vtjsc_id; });
  credential.Add("claims", [](auto& self) { return self.credential->claims; });
  credential.Add("unsignedClaims", [](auto& self) { return self.credential->unsigned_claims; });
  credential.Add("issuedAt", [](auto& self) { return self.credential->issued_at; });
  credential.Add("effectiveIssuanceTime",
                 [](auto& self) { return self.credential->effective_issuance(); });
  credential.Add("issuanceTimeSource", [](auto& self) { return TimeSourceOf(*self.credential); });
  credential.Add("validUntil", [](auto& self) { return self.credential->valid_until; });
  credential.Add("schema", [](Reader& reader, auto& self) {
    const trust::SchemaAddress& schema = self.credential->schema;
    return reader.Find<ledger::CredentialSchema>(store::ById(schema.registry, schema.id));
  });
  credential.Add("permissionChain", [](Reader& reader, auto& self) {
    return ChainOf(reader, self.credential->schema.registry, self.credential->permission_id);
  });
  credential.Add("blockHeight", [](Reader& reader, auto& self) { return IndexedAt(reader, self); });
}

}  // namespace

void AddTrust(Resolvers& resolvers) {
  AddRoot(resolvers, "trust", QueryTrust);
  AddTrustResult(resolvers);
  AddFailuresOfTrust(resolvers);
  AddCredential(resolvers);
}

}  // namespace vtr::gateway::gql
