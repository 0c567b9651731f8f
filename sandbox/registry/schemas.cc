#include <absl/strings/str_replace.h>

#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "lib/jsonschema/schema.h"
#include "sandbox/registry/handlers.h"

namespace vtr::sandbox::vpr {
namespace {

constexpr std::string_view kIdPlaceholder = "VPR_CREDENTIAL_SCHEMA_ID";

// Only those that are given.
void ReadPeriods(Transaction& tx, std::map<ledger::Role, int64_t>& days) {
  for (const auto& [role, name] : kValidatedRoles) {
    const std::string period = fmt::format("{}_validation_validity_period", name);
    if (!tx.fields.Has(period)) continue;
    days[role] =
        tx.fields.Number(period, 0, tx.Whole(fmt::format("credential_schema_{}_max_days", period)));
  }
}

std::string ModeIn(Fields& fields, std::string_view name) {
  return fields.Choice(name, {"OPEN", "GRANTOR_VALIDATION", "ECOSYSTEM"});
}

// The published essential schemas have a vpr: URI in place of the specification's https URL.
bool IsTemplateId(std::string_view id) {
  if (!id.ends_with(kIdPlaceholder)) return false;
  id.remove_suffix(kIdPlaceholder.size());
  if (id.starts_with("vpr:")) return id.ends_with("/cs/v1/js/") || id.ends_with(":cs:");
  return id.starts_with("https://") && (id.ends_with("/cs/v1/js/") || id.ends_with("/v1/cs/js/"));
}

Check CheckSchemaText(const Transaction& tx, const std::string& text) {
  const int64_t most = tx.Whole("credential_schema_schema_max_size");
  if (std::ssize(text) > most) {
    return tx.Blame("json_schema", "json_schema has {} bytes, and may have {}", text.size(), most);
  }
  const Result<json::Value> parsed = json::Parse(text);
  const auto compiled = parsed.ok() ? jsonschema::Schema::Compile(*parsed) : parsed.error();
  // What the resolver cannot apply may still be a valid schema.
  if (!compiled.ok() && (!parsed.ok() || compiled.error().code == Code::kInvalid)) {
    return tx.Blame("json_schema", "json_schema is no JSON Schema: {}", compiled.error().message);
  }
  if (IsTemplateId((*parsed)["$id"].string())) return {};
  return tx.Blame("json_schema", "its $id must be an https URL that ends in /cs/v1/js/{}",
                  kIdPlaceholder);
}

Ruling<Schema> OwnSchema(Transaction& tx) {
  const int64_t id = tx.fields.Id("id");
  RETURN_IF_ERROR(tx.CheckFields());
  ASSIGN_OR_RETURN(Schema schema, tx.GetSchema(id, "id"));
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, tx.ControllerOf(id), "the registry's controller"));
  return schema;
}

}  // namespace

Check CreateSchema(Transaction& tx) {
  const json::Value& given = tx.fields.Any("json_schema");
  Schema schema = {{.trust_registry_id = tx.fields.Id("tr_id"),
                    .json_schema = given.is_string() ? given.string() : json::WritePretty(given),
                    .issuer_mode = ModeIn(tx.fields, "issuer_perm_management_mode"),
                    .verifier_mode = ModeIn(tx.fields, "verifier_perm_management_mode"),
                    .deposit = tx.PriceOf(tx.Whole("credential_schema_trust_deposit"))}};
  ReadPeriods(tx, schema.validity_days);
  RETURN_IF_ERROR(tx.CheckFields());
  ASSIGN_OR_RETURN(const auto registry, tx.GetTrustRegistry(schema.trust_registry_id, "tr_id"));
  RETURN_IF_ERROR(tx.RequireSigner(kBasic, registry.controller, "the registry's controller"));
  RETURN_IF_ERROR(CheckSchemaText(tx, schema.json_schema));
  RETURN_IF_ERROR(Adjust(tx, tx.signer, schema.deposit));
  tx.Put(std::move(schema));
  const int64_t id = tx.changes.new_id;
  absl::StrReplaceAll({{std::string(kIdPlaceholder), std::to_string(id)}},
                      &tx.changes.schemas.at(id).json_schema);
  return {};
}

Check UpdateSchema(Transaction& tx) {
  std::map<ledger::Role, int64_t> periods;
  ReadPeriods(tx, periods);
  ASSIGN_OR_RETURN(Schema schema, OwnSchema(tx));
  for (const auto& [role, days] : periods) schema.validity_days[role] = days;
  tx.Put(std::move(schema));
  return {};
}

Check ArchiveSchema(Transaction& tx) {
  const bool archive = tx.fields.Flag("archive");
  ASSIGN_OR_RETURN(Schema schema, OwnSchema(tx));
  RETURN_IF_ERROR(SetArchived(tx, archive, schema.archived));
  tx.Put(std::move(schema));
  return {};
}

}  // namespace vtr::sandbox::vpr
