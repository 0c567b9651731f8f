#include "sandbox/network.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"
#include "lib/ledger/permission.h"

namespace vtr::sandbox {
namespace {

using ledger::Role;

constexpr std::string_view kPrimaryChain = "vna-sandbox-1";

std::string Sha384Sri(std::string_view bytes) {
  return crypto::Sri(crypto::HashAlgorithm::kSha384, bytes);
}

// One of the two credentials that make a Verifiable Service.
struct Essential {
  const char* name;
  const Schema& schema;
  Actor& issuer;
  json::Object usual_claims;
  CredentialOptions credential;
  PresentationOptions presentation;
};

void PresentEssential(Actor& holder, Essential essential, std::optional<Suite> suite,
                      OptionalTime clock) {
  CredentialOptions& credential = essential.credential;
  if (!credential.issued) credential.issued = clock;
  credential.claims = With(std::move(essential.usual_claims), credential.claims);
  if (!credential.suite) credential.suite = suite;
  if (!essential.presentation.suite) essential.presentation.suite = suite;
  holder.Present(essential.name, essential.issuer.Issue(essential.schema, holder, credential),
                 essential.presentation);
}

// Those that are set, as the fields of a message.
json::Object TermsOf(const ledger::Permission& row) {
  json::Object terms = {{"validation_fees", row.validation_fees},
                        {"issuance_fees", row.issuance_fees},
                        {"verification_fees", row.verification_fees}};
  if (!row.country.empty()) terms.Append("country", row.country);
  if (row.effective_until) terms.Append("effective_until", vtr::FormatTime(*row.effective_until));
  for (const auto& [name, discount] :
       {std::pair("issuance_fee_discount", row.issuance_fee_discount),
        std::pair("verification_fee_discount", row.verification_fee_discount)}) {
    if (discount != 0) terms.Append(name, discount);
  }
  return terms;
}

// The first ISSUER permission of the schema's ecosystem, or 0.
int64_t FoundersLicence(const Schema& schema) {
  if (schema.ecosystem.actor == nullptr) return 0;
  for (const auto& row : schema.ecosystem.ledger->PermissionsOf(schema.ecosystem.did())) {
    if (row.role == Role::kIssuer && row.schema_id == schema.id) return row.id;
  }
  return 0;
}

}  // namespace

Network::Network(Bare /*tag*/, absl::Time now)
    : now_(absl::FromUnixSeconds(absl::ToUnixSeconds(now))) {}

Network::Network(absl::Time now, ledger::ApiVersion version) : Network(Bare{}, now) {
  AddRegistry(std::string(kPrimaryChain), /*production=*/true, version);
  AddEcs("ecs");
  Commit();
}

Result<std::unique_ptr<Network>> Network::Serve(const ServeOptions& options) {
  std::unique_ptr<Network> network(new Network(Bare{}, options.now.value_or(Now())));
  network->host_ = options.host;
  network->genesis_ = options.empty_since;
  if (options.is_closed) network->web_.faults().Set("", {.status = 503});
  RETURN_IF_ERROR(network->web_.Serve(options.folder + "/sandbox-ca.pem", options.web_port,
                                      options.other_hosts, options.host, options.certificates));
  try {
    network->AddRegistry(std::string(kPrimaryChain), /*production=*/true, options.version,
                         options.indexer_port);
  } catch (const std::exception& failure) {
    return Fail(Code::kUnavailable, "cannot start the sandbox: {}", failure.what());
  }
  if (options.is_closed) network->indexer().faults().Set("", {.status = 503});
  if (!options.empty_since) {
    network->AddEcs("ecs");
    network->Commit();
  }
  return network;
}

void Network::Open() {
  web_.faults().ClearAll();
  indexer().faults().ClearAll();
}

int64_t Network::Send(Ledger& ledger, const vpr::Message& message, OptionalTime when) {
  // A story funds its accounts itself.
  if (!clock_ && message.signer != vpr::kGovernance) ledger.Welcome(message.signer);
  return ledger.Send(message, when.value_or(MessageTime()));
}

Indexer& Network::indexer(const Ledger* ledger) {
  return *indexers_.at(ledger ? ledger : &ledgers_.front()).front();
}

std::map<std::string, std::string> Network::Settings() const {
  json::Array registries;
  for (const Ledger& ledger : ledgers_) {
    json::Array urls;
    for (const auto& indexer : indexers_.at(&ledger)) urls.emplace_back(indexer->url());
    registries.emplace_back(json::Object{
        {"id", ledger.id()}, {"baseUrls", std::move(urls)}, {"production", ledger.production()}});
  }
  return {{"VPR_REGISTRIES", json::Write(registries)},
          {"ECS_ECOSYSTEM_DIDS", Join(ecs_dids_, ",")},
          {"EXTRA_CA_FILE", web_.ca_file()},
          {"FETCH_ALLOW_CIDRS", "127.0.0.1/32,::1/128"}};
}

Height Network::Commit(int64_t empty_blocks) {
  for (Ledger& other : ledgers_) {
    if (&other != &ledger() && other.has_staged_changes()) other.Commit();
  }
  return ledger().Commit(empty_blocks);
}

Ledger& Network::AddRegistry(const std::string& chain, bool production, ledger::ApiVersion version,
                             uint16_t port) {
  Ledger& ledger = ledgers_.emplace_back(chain, production, version, genesis_);
  if (!serving()) return ledger;
  Result<std::unique_ptr<Indexer>> indexer = Indexer::Start(ledger, port, host_);
  if (!indexer.ok()) {
    ledgers_.pop_back();
    throw std::runtime_error(indexer.error().message);
  }
  indexers_[&ledger].push_back(*std::move(indexer));
  return ledger;
}

Indexer& Network::AddFallback(Ledger* ledger) {
  Ledger& chain = OrPrimary(ledger);
  Result<std::unique_ptr<Indexer>> indexer = Indexer::Start(chain, /*port=*/0, host_);
  if (!indexer.ok()) throw std::runtime_error(indexer.error().message);
  return *indexers_.at(&chain).emplace_back(*std::move(indexer));
}

Actor& Network::AddActor(const std::string& name, const ActorOptions& options) {
  const auto [entry, is_new] = actors_.try_emplace(name, web_, name, options, now_);
  if (!is_new) throw std::invalid_argument("there is already an actor named " + Quote(name));
  return entry->second;
}

Actor& Network::AddService(const std::string& name, const ServiceOptions& options) {
  Actor& actor = AddActor(name, options.actor);
  Equip(actor, options);
  return actor;
}

Grant Network::Equip(Actor& actor, const ServiceOptions& options) {
  const Ecs& ecs = options.ecs ? *options.ecs : this->ecs();
  Actor& service_issuer = options.service_issuer ? *options.service_issuer : actor;
  const bool is_delegated = &service_issuer != &actor;
  const Schema& service_schema = options.service_schema ? *options.service_schema : ecs.service;
  ledger::Permission terms = options.permission;
  if (is_delegated && terms.role == Role::kUnknown) terms.role = Role::kHolder;
  const Grant grant = Permit(service_schema, actor, std::move(terms));

  PresentEssential(actor,
                   {"service", service_schema, service_issuer, ServiceClaims(actor.name()),
                    options.service, options.service_presentation},
                   options.suite, clock_);

  const Operator kind =
      options.operator_kind.value_or(is_delegated ? Operator::kNone : Operator::kOrganization);
  if (kind != Operator::kNone) {
    const bool is_person = kind == Operator::kPersona;
    const Schema& usual_schema = is_person ? ecs.persona : ecs.organization;
    PresentEssential(actor,
                     {is_person ? "persona" : "organization",
                      options.operator_schema ? *options.operator_schema : usual_schema,
                      options.operator_issuer ? *options.operator_issuer : *ecs.registrar,
                      is_person ? PersonaClaims(actor.name()) : OrganizationClaims(actor.name()),
                      options.operator_credential, options.operator_presentation},
                     options.suite, clock_);
  }
  return grant;
}

Ecosystem Network::AddEcosystem(Actor& actor, const EcosystemOptions& options) {
  Ledger& ledger = OrPrimary(options.ledger);
  const std::string url = actor.Url(fmt::format("governance/{}.txt", NextSerial()));
  json::Object fields = {{"did", actor.did()},
                         {"language", "en"},
                         {"doc_url", url},
                         {"doc_digest_sri", Sha384Sri(options.governance)}};
  if (!options.aka.empty()) fields.Append("aka", options.aka);
  const int64_t id = Send(ledger, {"CreateTrustRegistry", actor.account(), std::move(fields)});
  web_.Put(url, options.governance, "text/plain");
  return {.ledger = &ledger, .id = id, .actor = &actor, .governance_url = url};
}

Ecosystem Network::AddEcosystem(const std::string& name, const EcosystemOptions& options) {
  return AddEcosystem(AddActor(name), options);
}

const Ecs& Network::AddEcs(const std::string& name, const EcsOptions& options) {
  for (const std::string& founder : {name, name + "-registrar"}) {
    OrPrimary(options.ledger).Welcome(AddressOf(founder));
  }
  const Ecosystem ecosystem = AddEcosystem(name, {.ledger = options.ledger});
  Actor& root = *ecosystem.actor;
  // A delegated service is a holder, and there are none where verifiers are OPEN.
  const SchemaOptions open_to_issuers = {.issuer_mode = "OPEN", .verifier_mode = "ECOSYSTEM"};
  Ecs& ecs =
      ecs_.emplace_back(Ecs{.ecosystem = ecosystem,
                            .service = AddSchema(ecosystem, ServiceSchema(), open_to_issuers),
                            .organization = AddSchema(ecosystem, OrganizationSchema()),
                            .persona = AddSchema(ecosystem, PersonaSchema()),
                            .user_agent = AddSchema(ecosystem, UserAgentSchema()),
                            .registrar = &AddActor(name + "-registrar")});
  Permit(ecs.organization, root);
  Equip(root, {.ecs = &ecs, .operator_issuer = &root});
  Equip(*ecs.registrar, {.ecs = &ecs, .operator_issuer = &root});
  ecs.registrar_grant = Permit(ecs.organization, *ecs.registrar);
  Permit(ecs.persona, *ecs.registrar);
  if (options.recognised) Recognise(root);
  return ecs;
}

Schema Network::AddSchema(const Ecosystem& ecosystem, const json::Value& json_schema,
                          const SchemaOptions& options) {
  Ledger& ledger = *ecosystem.ledger;
  const json::Object with_id =
      With({{"$id", "https://sandbox.localhost/cs/v1/js/VPR_CREDENTIAL_SCHEMA_ID"}},
           json_schema.object());
  const int64_t id = Send(ledger, {"CreateCredentialSchema",
                                   ecosystem.actor->account(),
                                   {{"tr_id", ecosystem.id},
                                    {"json_schema", json::WritePretty(with_id)},
                                    {"issuer_perm_management_mode", options.issuer_mode},
                                    {"verifier_perm_management_mode", options.verifier_mode}}});
  Schema schema = {.ecosystem = ecosystem,
                   .id = id,
                   .uri = ledger.SchemaUri(id),
                   .text = ledger.Find<ledger::CredentialSchema>(id)->json_schema};
  ledger::Permission root = options.root;
  root.role = Role::kEcosystem;
  schema.root = Permit(schema, *ecosystem.actor, std::move(root));
  return AddVtjsc(std::move(schema), options.vtjsc);
}

Schema Network::AddVtjsc(Schema schema, const VtjscOptions& options) {
  Actor& issuer = options.issuer ? *options.issuer : *schema.ecosystem.actor;
  const std::string name = fmt::format("vtjsc-{}", NextSerial());
  const std::string& ref = options.ref.empty() ? schema.uri : options.ref;
  schema.vtjsc_id = issuer.Url("schemas/" + name + ".json");
  const json::Object subject = {
      {"id", ref},
      {"type", "JsonSchema"},
      {"jsonSchema", json::Object{{"$ref", ref}}},
      {"digestSRI", options.digest_sri.empty() ? Sha384Sri(schema.text) : options.digest_sri}};
  const json::Object meta_schema = {{"id", "https://www.w3.org/ns/credentials/json-schema/v2.json"},
                                    {"type", "JsonSchema"}};
  const json::Value vtjsc =
      issuer.Attest({{"id", schema.vtjsc_id},
                     {"type", json::Array{"VerifiableCredential", "JsonSchemaCredential"}},
                     {"credentialSubject", With(subject, options.credential.claims)},
                     {"credentialSchema", meta_schema}},
                    options.credential);
  web_.Put(schema.vtjsc_id, PageOf(vtjsc));
  if (options.linked) issuer.Present(name, vtjsc, {.fragment = "vpr-schemas-" + name + "-jsc-vp"});
  return schema;
}

Grant Network::Admit(const Schema& schema, const Application& application) {
  Ledger& ledger = *schema.ecosystem.ledger;
  const auto& [role, did, grantee, validator_id, terms, when] = application;
  const auto send = [&, &when = when](const vpr::Message& message) {
    return Grant{&ledger, Send(ledger, message, when)};
  };
  json::Object fields = With({{"schema_id", schema.id}, {"did", did}}, terms);
  if (role == Role::kEcosystem) return send({"CreateRootPermission", grantee, fields});
  const auto row = ledger.Find<ledger::CredentialSchema>(schema.id).value();
  if ((role == Role::kIssuer && row.issuer_mode == "OPEN") ||
      (role == Role::kVerifier && row.verifier_mode == "OPEN")) {
    fields.Set("type", ledger::Name(role));
    return send({"CreatePermission", grantee, fields});
  }

  const int64_t founders = role == Role::kHolder ? FoundersLicence(schema) : 0;
  const int64_t usual = founders != 0 ? founders : schema.root.id;
  const Grant validator = {&ledger, validator_id != 0 ? validator_id : usual};
  const auto validators = ledger.Find<ledger::Permission>(validator.id);
  if (!validators || validators->schema_id != schema.id) {
    throw Refused({.message = fmt::format("schema {} has no such validator", schema.id),
                   .field = "validator"});
  }
  json::Object request = {
      {"type", ledger::Name(role)}, {"validator_perm_id", validator.id}, {"did", did}};
  if (const json::Value* country = terms.Find("country")) request.Append("country", *country);
  const Grant grant = send({"StartPermissionVP", grantee, std::move(request)});
  send({"SetPermissionVPToValidated", validators->grantee, With({{"id", grant.id}}, terms)});
  return grant;
}

Grant Network::Permit(const Schema& schema, const Actor& actor, ledger::Permission terms) {
  const Grant grant =
      Admit(schema, {.role = terms.role == Role::kUnknown ? Role::kIssuer : terms.role,
                     .did = terms.did.empty() ? actor.did() : terms.did,
                     .grantee = terms.grantee.empty() ? actor.account() : terms.grantee,
                     .validator_id = terms.validator_id,
                     .terms = TermsOf(terms),
                     .when = terms.effective_from});
  if (terms.revoked) grant.Revoke(*terms.revoked);
  if (terms.deposit != 0) Deposit(actor, terms.deposit, grant.ledger);
  if (terms.deposit != 0 || terms.issued != 0 || terms.verified != 0) {
    grant.Edit([&](ledger::Permission& row) {
      row.deposit += terms.deposit;
      row.issued = terms.issued;
      row.verified = terms.verified;
    });
  }
  if (terms.slashed) grant.Slash(*terms.slashed);
  return grant;
}

std::string Network::AddSession(const Grant& payer, const Grant& issuer) {
  std::string id = fmt::format("00000000-0000-4000-8000-{:012x}", NextSerial());
  const ledger::Permission row = payer.row();
  const auto ecs =
      std::ranges::find(ecs_, payer.ledger, [](const Ecs& each) { return each.ecosystem.ledger; });
  const int64_t agent = FoundersLicence(ecs->service);
  json::Object fields = {
      {"id", id},
      {row.role == Role::kVerifier ? "verifier_perm_id" : "issuer_perm_id", row.id},
      {"agent_perm_id", agent},
      {"wallet_agent_perm_id", agent}};
  if (issuer.id != 0) fields.Append("issuer_perm_id", issuer.id);
  Send(*payer.ledger, {"CreateOrUpdatePermissionSession", row.grantee, std::move(fields)},
       clock_.value_or(Now()));
  return id;
}

StatusList& Network::AddStatusList(Actor& issuer, const std::string& purpose,
                                   const CredentialOptions& options) {
  const std::string url = issuer.Url(fmt::format("status/{}.json", NextSerial()));
  return status_lists_.emplace_back(web_, issuer, url, purpose, options);
}

void Network::Touch(const Actor& actor, Ledger* ledger) {
  Ledger& chain = OrPrimary(ledger);
  const bool is_listed = chain.Find<ledger::DirectoryEntry>(actor.did()).has_value();
  Send(chain, {is_listed ? "TouchDID" : "AddDID", actor.account(), {{"did", actor.did()}}});
}

void Network::Unlist(const Actor& actor, Ledger* ledger) {
  Send(OrPrimary(ledger), {"RemoveDID", actor.account(), {{"did", actor.did()}}});
}

void Network::Deposit(const Actor& actor, int64_t amount, Ledger* ledger) {
  Ledger& chain = OrPrimary(ledger);
  ledger::TrustDeposit deposit = chain.Find<ledger::TrustDeposit>(actor.account())
                                     .value_or(ledger::TrustDeposit{.account = actor.account()});
  deposit.amount += amount;
  chain.Put(std::move(deposit));
}

void Network::SlashAccount(const Actor& actor, absl::Time when, Ledger* ledger) {
  Ledger& chain = OrPrimary(ledger);
  // There must be something to take.
  Deposit(actor, 1, &chain);
  const int64_t amount = chain.Find<ledger::TrustDeposit>(actor.account())->amount;
  Send(chain,
       {"SlashTrustDeposit", vpr::kGovernance, {{"account", actor.account()}, {"amount", amount}}},
       when);
}

void Network::RepayAccount(const Actor& actor, Ledger* ledger) {
  Ledger& chain = OrPrimary(ledger);
  const auto deposit = chain.Find<ledger::TrustDeposit>(actor.account()).value();
  const int64_t owed = deposit.slashed_deposit - deposit.repaid_deposit;
  if (owed == 0) return;
  Send(chain,
       {"RepaySlashedTrustDeposit",
        actor.account(),
        {{"account", actor.account()}, {"amount", owed}}},
       now_);
}

}  // namespace vtr::sandbox
