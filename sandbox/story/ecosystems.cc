#include "lib/ledger/permission.h"
#include "sandbox/story/steps.h"

namespace vtr::sandbox::steps {
namespace {

// Those of the fields that are given, as they are: the messages check them.
json::Object Forward(vpr::Fields& fields, std::initializer_list<const char*> names) {
  json::Object given;
  for (const char* name : names) {
    if (fields.Has(name)) given.Append(name, fields.Any(name));
  }
  return given;
}

json::Value SchemaTextIn(vpr::Fields& fields, const std::string& name) {
  const std::string essential =
      fields.Choice("essential?", {"service", "organization", "persona", "user-agent"});
  if (essential == "service") return ServiceSchema();
  if (essential == "organization") return OrganizationSchema();
  if (essential == "persona") return PersonaSchema();
  if (essential == "user-agent") return UserAgentSchema();
  const std::string title = fields.Text("title?");
  const std::string description = fields.Text("description?");
  const json::Object& properties = fields.Object("properties?");
  const auto required = fields.Any("required?").elements();
  return SchemaOf(title.empty() ? name : title, description, properties,
                  json::Array(required.begin(), required.end()));
}

std::string ModeOr(vpr::Fields& fields, std::string_view name, std::string usual) {
  std::string mode = fields.Choice(name, {"OPEN", "GRANTOR_VALIDATION", "ECOSYSTEM"});
  return mode.empty() ? std::move(usual) : std::move(mode);
}

void RequireHosted(const Ecosystem& ecosystem, const char* field) {
  if (ecosystem.actor != nullptr) return;
  Refuse(field,
         "the ecosystem's DID is not hosted here, so it must publish its own VTJSC; "
         "CreateCredentialSchema makes a schema alone");
}

}  // namespace

json::Object FoundEcosystem(Stage& stage, vpr::Fields& fields) {
  const HostRequest host(stage, fields);
  stage.NewNameIn(fields, "name", "tr");
  EcosystemOptions options = {.aka = fields.Uri("aka?")};
  if (fields.Has("governance")) options.governance = fields.Text("governance");
  const bool is_essential = fields.Flag("essential?");
  Finish(fields);
  Actor& actor = host.Fulfil(stage);
  const Ecosystem ecosystem = stage.network.AddEcosystem(actor, options);
  if (is_essential) stage.network.Recognise(actor);
  stage.Name("tr", host.name, ecosystem.id);
  return With({{"id", ecosystem.id}}, Introduce(actor));
}

json::Object AddSchema(Stage& stage, vpr::Fields& fields) {
  const std::string name = stage.NewNameIn(fields, "name", "cs");
  const int64_t ecosystem_id = stage.IdIn(fields, "ecosystem", "tr");
  const json::Value text = SchemaTextIn(fields, name);
  const SchemaOptions options = {
      .issuer_mode = ModeOr(fields, "issuer_mode?", "ECOSYSTEM"),
      .verifier_mode = ModeOr(fields, "verifier_mode?", "OPEN"),
      .root = {.validation_fees = fields.Number("validation_fees?", 0, vpr::kLargestPrice),
               .issuance_fees = fields.Number("issuance_fees?", 0, vpr::kLargestPrice),
               .verification_fees = fields.Number("verification_fees?", 0, vpr::kLargestPrice)}};
  Finish(fields);
  const Ecosystem ecosystem = stage.EcosystemAt(ecosystem_id);
  RequireHosted(ecosystem, "ecosystem");
  const Schema schema = stage.network.AddSchema(ecosystem, text, options);
  stage.Name("cs", name, schema.id);
  stage.Name("perm", name + "/root", schema.root.id);
  stage.vtjscs[schema.id] = schema.vtjsc_id;
  return {{"id", schema.id}, {"root", schema.root.id}, {"vtjsc", schema.vtjsc_id}};
}

json::Object PublishVtjsc(Stage& stage, vpr::Fields& fields) {
  const int64_t id = stage.IdIn(fields, "schema", "cs");
  const std::string elsewhere = fields.Uri("url?");
  Finish(fields);
  const Schema schema = stage.SchemaAt(id);
  if (!elsewhere.empty()) return {{"vtjsc", stage.vtjscs[id] = elsewhere}};
  RequireHosted(schema.ecosystem, "schema");
  stage.network.Touch(*schema.ecosystem.actor);
  return {{"vtjsc", stage.vtjscs[id] = stage.network.AddVtjsc(schema).vtjsc_id}};
}

json::Object Permit(Stage& stage, vpr::Fields& fields) {
  const std::string did = stage.DidIn(fields, "to");
  const int64_t schema_id = stage.IdIn(fields, "schema", "cs");
  const std::string role = fields.Choice(
      "role?", {"ISSUER", "VERIFIER", "ISSUER_GRANTOR", "VERIFIER_GRANTOR", "HOLDER"});
  const Actor* host = stage.HostOf(did);
  const std::string grantee = stage.AccountIn(fields, host != nullptr ? "signer?" : "signer");
  const int64_t validator_id = stage.IdIn(fields, "validator?", "perm");
  const std::string name = stage.NewNameIn(fields, "as?", "perm");
  const json::Object terms =
      Forward(fields, {"country", "effective_until", "validation_fees", "issuance_fees",
                       "verification_fees", "issuance_fee_discount", "verification_fee_discount"});
  Finish(fields);
  const Grant grant = stage.network.Admit(
      stage.SchemaAt(schema_id), {.role = ledger::ParseRole(role.empty() ? "ISSUER" : role),
                                  .did = did,
                                  .grantee = grantee.empty() ? host->account() : grantee,
                                  .validator_id = validator_id,
                                  .terms = terms});
  stage.Name("perm", name, grant.id);
  return {{"id", grant.id}};
}

}  // namespace vtr::sandbox::steps
