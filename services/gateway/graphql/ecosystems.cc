#include "services/gateway/core/ecosystems.h"

#include "lib/json/parse.h"
#include "services/gateway/core/describe.h"
#include "services/gateway/core/lists.h"
#include "services/gateway/graphql/fields.h"
#include "services/gateway/graphql/topics.h"

namespace vtr::gateway::gql {
namespace {

constexpr auto kIdOfRow = [](Reader& reader, const auto& row) {
  return FormatId(reader.snapshot(), row.registry, row.id);
};
constexpr auto kHeightOfRow = [](Reader& reader, const auto& row) {
  return IndexedAt(reader, row);
};
constexpr auto kDepositOfRow = [](const auto& row) { return FormatDeposit(row.deposit); };

// Its lists are in lists.cc.
void AddEcosystem(Resolvers& resolvers) {
  const Type<ledger::TrustRegistry> ecosystem(resolvers, "Ecosystem");
  ecosystem.Add("trustRegistryId", kIdOfRow);
  ecosystem.Add("registry", [](auto& row) { return row.registry; });
  ecosystem.Add("did", [](auto& row) { return row.did; });
  ecosystem.Add("aka", [](auto& row) { return OrNull(row.aka); });
  ecosystem.Add("archived", [](auto& row) { return row.archived.has_value(); });
  ecosystem.Add("deposit", kDepositOfRow);
  ecosystem.Add("confirmed", [](Reader& reader, auto& row) { return IsConfirmed(reader, row); });
  ecosystem.Add("name", [](Reader& reader, auto& row) {
    return OrNull(DescribeEcosystem(reader, row).name);
  });
  ecosystem.Add("trust",
                [](Reader& reader, auto& row) { return DescribeEcosystem(reader, row).verdict; });
  ecosystem.Add("controllerTrustDeposit", [](Reader& reader, auto& row) {
    const std::optional<int64_t> amount = DescribeEcosystem(reader, row).controller_deposit;
    return amount ? std::optional(FormatDeposit(*amount)) : std::nullopt;
  });
  ecosystem.Add("governanceFramework", [](Reader& reader, auto& row) {
    EcosystemInfo info = DescribeEcosystem(reader, row);
    return info.framework != nullptr ? std::optional(std::move(info)) : std::nullopt;
  });
  ecosystem.Add("totals", [](Reader& reader, auto& row) { return TotalsOf(reader, row); });
  ecosystem.Add("blockHeight", kHeightOfRow);
}

void AddGovernance(Resolvers& resolvers) {
  const Type<EcosystemInfo> framework(resolvers, "GovernanceFramework");
  framework.Add("version", [](auto& info) { return info.framework->version; });
  framework.Add("activeSince", [](auto& info) { return info.framework->active_since; });
  framework.Add("documents", [](auto& info) { return info.documents; });

  const Type<EcosystemInfo::Document> document(resolvers, "GovernanceDocument");
  document.Add("url", [](auto& self) { return self.document->url; });
  document.Add("language", [](auto& self) { return self.document->language; });
  document.Add("digestSri", [](auto& self) { return self.document->digest_sri; });
  document.Add("digestMatches", [](auto& self) { return self.digest_matches; });
}

// A ledger can hold text that is not JSON; that is given as a string.
json::Value JsonSchemaOf(const ledger::CredentialSchema& schema) {
  Result<json::Value> parsed = json::Parse(schema.json_schema);
  if (!parsed.ok() || parsed->is_null()) return schema.json_schema;
  return *std::move(parsed);
}

void AddSchema(Resolvers& resolvers) {
  const Type<ledger::CredentialSchema> schema(resolvers, "CredentialSchema");
  schema.Add("id", kIdOfRow);
  schema.Add("jsonSchema", [](auto& row) { return JsonSchemaOf(row); });
  schema.Add("title",
             [](Reader& reader, auto& row) { return OrNull(DescribeSchema(reader, row).title); });
  schema.Add("description", [](Reader& reader, auto& row) {
    return OrNull(DescribeSchema(reader, row).description);
  });
  schema.Add("ecsType",
             [](Reader& reader, auto& row) { return DescribeSchema(reader, row).ecs_type; });
  schema.Add("ecosystem",
             [](Reader& reader, auto& row) { return DescribeSchema(reader, row).trust_registry; });
  schema.Add("vtjscId", [](Reader& reader, auto& row) { return VtjscIdOf(reader, row); });
  schema.Add("blockHeight", kHeightOfRow);
}

void AddParticipant(Resolvers& resolvers) {
  const Type<ledger::Permission> participant(resolvers, "Participant");
  participant.Add("permissionId", kIdOfRow);
  participant.Add("validatorId", [](Reader& reader, auto& row) {
    return OrNull(
        row.validator_id != 0 ? FormatId(reader.snapshot(), row.registry, row.validator_id) : "");
  });
  participant.Add("service", [](Reader& reader, auto& row) {
    const auto* verdict = reader.Find<store::VerdictRow>(store::ByName(row.did));
    return verdict != nullptr && verdict->IsVerifiableService() ? verdict : nullptr;
  });
  participant.Add("did", [](auto& row) { return OrNull(row.did); });
  participant.Add("role", [](auto& row) { return row.role; });
  participant.Add("deposit", kDepositOfRow);
  participant.Add("issuedCount", [](auto& row) { return row.issued; });
  participant.Add("verifiedCount", [](auto& row) { return row.verified; });
  participant.Add("effectiveFrom", [](auto& row) { return row.effective_from; });
  participant.Add("effectiveUntil", [](auto& row) { return row.effective_until; });
  participant.Add("state", [](Reader& reader, auto& row) { return StateOf(reader, row); });
  participant.Add("schema", [](Reader& reader, auto& row) {
    return reader.Find<ledger::CredentialSchema>(store::ById(row.registry, row.schema_id));
  });
  participant.Add("trust", [](Reader& reader, auto& row) {
    return reader.Find<store::VerdictRow>(store::ByName(row.did));
  });
  participant.Add("blockHeight", kHeightOfRow);
}

}  // namespace

void AddEcosystems(Resolvers& resolvers) {
  AddEcosystem(resolvers);
  AddGovernance(resolvers);
  AddSchema(resolvers);
  AddParticipant(resolvers);
}

}  // namespace vtr::gateway::gql
