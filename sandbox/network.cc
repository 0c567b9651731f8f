#include "sandbox/network.h"

#include <stdexcept>
#include <utility>

#include "lib/base/text.h"
#include "lib/crypto/digest.h"
#include "lib/json/write.h"

namespace vtr::sandbox {
namespace {

using ledger::Role;

constexpr std::string_view kPrimaryChain = "vna-sandbox-1";
constexpr int64_t kRegistryDeposit = 10'000'000;
constexpr int64_t kSchemaDeposit = 10'000'000;
constexpr int64_t kPermissionDeposit = 2'000'000;
constexpr int64_t kDirectoryDeposit = 5'000'000;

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

void PresentEssential(Actor& holder, Essential essential, std::optional<Suite> suite) {
  CredentialOptions& credential = essential.credential;
  credential.claims = With(std::move(essential.usual_claims), credential.claims);
  if (!credential.suite) credential.suite = suite;
  if (!essential.presentation.suite) essential.presentation.suite = suite;
  holder.Present(essential.name, essential.issuer.Issue(essential.schema, holder, credential),
                 essential.presentation);
}

}  // namespace

Network::Network(Bare /*tag*/, absl::Time now)
    : now_(absl::FromUnixSeconds(absl::ToUnixSeconds(now))) {}

Network::Network(absl::Time now, ledger::ApiVersion version) : Network(Bare{}, now) {
  Found(version, 0);
}

Result<std::unique_ptr<Network>> Network::Serve(const ServeOptions& options) {
  std::unique_ptr<Network> network(new Network(Bare{}, options.now.value_or(Now())));
  network->host_ = options.host;
  RETURN_IF_ERROR(network->web_.Serve(options.folder + "/sandbox-ca.pem", options.web_port,
                                      options.other_hosts, options.host, options.certificates));
  try {
    network->Found(options.version, options.indexer_port);
  } catch (const std::exception& failure) {
    return Fail(Code::kUnavailable, "cannot start the sandbox: {}", failure.what());
  }
  return network;
}

void Network::Found(ledger::ApiVersion version, uint16_t indexer_port) {
  AddRegistry(std::string(kPrimaryChain), /*production=*/true, version, indexer_port);
  AddEcs("ecs");
  Commit();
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
  Ledger& ledger = ledgers_.emplace_back(chain, production, version);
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
  PresentEssential(actor,
                   {"service", service_schema, service_issuer, ServiceClaims(actor.name()),
                    options.service, options.service_presentation},
                   options.suite);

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
                     options.suite);
  }

  ledger::Permission terms = options.permission;
  if (is_delegated && terms.role == Role::kUnknown) terms.role = Role::kHolder;
  return Permit(service_schema, actor, std::move(terms));
}

Ecosystem Network::AddEcosystem(Actor& actor, const EcosystemOptions& options) {
  Ledger& ledger = OrPrimary(options.ledger);
  const std::string url = actor.Url(fmt::format("governance/{}.txt", ++serial_));
  web_.Put(url, options.governance, "text/plain");
  const ledger::GovernanceVersion framework = {
      .version = 1,
      .active_since = Day(-365),
      .documents = {{.language = "en", .url = url, .digest_sri = Sha384Sri(options.governance)}}};
  const int64_t id = ledger.Put(ledger::TrustRegistry{.did = actor.did(),
                                                      .controller = actor.account(),
                                                      .aka = options.aka,
                                                      .language = "en",
                                                      .deposit = kRegistryDeposit,
                                                      .active_version = 1,
                                                      .versions = {framework}});
  Deposit(actor, kRegistryDeposit, &ledger);
  return {.ledger = &ledger, .id = id, .actor = &actor, .governance_url = url};
}

Ecosystem Network::AddEcosystem(const std::string& name, const EcosystemOptions& options) {
  return AddEcosystem(AddActor(name), options);
}

const Ecs& Network::AddEcs(const std::string& name, const EcsOptions& options) {
  const Ecosystem ecosystem = AddEcosystem(name, {.ledger = options.ledger});
  Actor& root = *ecosystem.actor;
  Ecs& ecs = ecs_.emplace_back(
      Ecs{.ecosystem = ecosystem,
          .service = AddSchema(ecosystem, ServiceSchema(), {.issuer_mode = "OPEN"}),
          .organization = AddSchema(ecosystem, OrganizationSchema()),
          .persona = AddSchema(ecosystem, PersonaSchema()),
          .user_agent = AddSchema(ecosystem, UserAgentSchema()),
          .registrar = &AddActor(name + "-registrar")});
  Permit(ecs.organization, root);
  Equip(root, {.ecs = &ecs, .operator_issuer = &root});
  Equip(*ecs.registrar, {.ecs = &ecs, .operator_issuer = &root});
  ecs.registrar_grant = Permit(ecs.organization, *ecs.registrar);
  Permit(ecs.persona, *ecs.registrar);
  if (options.recognised) ecs_dids_.push_back(root.did());
  return ecs;
}

Schema Network::AddSchema(const Ecosystem& ecosystem, const json::Value& json_schema,
                          const SchemaOptions& options) {
  Ledger& ledger = *ecosystem.ledger;
  const int64_t id =
      ledger.Put(ledger::CredentialSchema{.trust_registry_id = ecosystem.id,
                                          .json_schema = json::WritePretty(json_schema),
                                          .issuer_mode = options.issuer_mode,
                                          .verifier_mode = options.verifier_mode,
                                          .deposit = kSchemaDeposit});
  Deposit(*ecosystem.actor, kSchemaDeposit, &ledger);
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
  const std::string name = fmt::format("vtjsc-{}", ++serial_);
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

Grant Network::Permit(const Schema& schema, const Actor& actor, ledger::Permission terms) {
  Ledger& ledger = *schema.ecosystem.ledger;
  terms.schema_id = schema.id;
  if (terms.role == Role::kUnknown) terms.role = Role::kIssuer;
  if (terms.did.empty()) terms.did = actor.did();
  if (terms.grantee.empty()) terms.grantee = actor.account();
  if (terms.validator_id == 0 && terms.role != Role::kEcosystem)
    terms.validator_id = schema.root.id;
  if (!terms.effective_from) terms.effective_from = Day(-365);
  if (terms.deposit == 0) terms.deposit = kPermissionDeposit;
  Deposit(actor, terms.deposit, &ledger);
  return {&ledger, ledger.Put(std::move(terms))};
}

std::string Network::AddSession(const Grant& payer, const Grant& issuer) {
  std::string id = fmt::format("00000000-0000-4000-8000-{:012x}", ++serial_);
  payer.ledger->Put(
      ledger::Session{.id = id,
                      .controller = payer.row().grantee,
                      .agent_id = payer.id,
                      .authorizations = {{.executor_id = payer.id, .beneficiary_id = issuer.id}}});
  return id;
}

StatusList& Network::AddStatusList(Actor& issuer, const std::string& purpose,
                                   const CredentialOptions& options) {
  const std::string url = issuer.Url(fmt::format("status/{}.json", ++serial_));
  return status_lists_.emplace_back(web_, issuer, url, purpose, options);
}

void Network::Touch(const Actor& actor, Ledger* ledger) {
  OrPrimary(ledger).Put(ledger::DirectoryEntry{.did = actor.did(),
                                               .controller = actor.account(),
                                               .deposit = kDirectoryDeposit,
                                               .expires = Day(365)});
}

void Network::Unlist(const Actor& actor, Ledger* ledger) { OrPrimary(ledger).Remove(actor.did()); }

void Network::EditAccount(const Actor& actor, Ledger* ledger,
                          const std::function<void(ledger::TrustDeposit&)>& edit) {
  Ledger& chain = OrPrimary(ledger);
  ledger::TrustDeposit deposit = chain.Find<ledger::TrustDeposit>(actor.account())
                                     .value_or(ledger::TrustDeposit{.account = actor.account()});
  edit(deposit);
  chain.Put(std::move(deposit));
}

void Network::Deposit(const Actor& actor, int64_t amount, Ledger* ledger) {
  EditAccount(actor, ledger, [&](ledger::TrustDeposit& deposit) { deposit.amount += amount; });
}

void Network::SlashAccount(const Actor& actor, absl::Time when, Ledger* ledger) {
  EditAccount(actor, ledger, [&](ledger::TrustDeposit& deposit) {
    deposit.slashed_deposit += std::exchange(deposit.amount, 0);
    deposit.last_slashed = when;
    ++deposit.slash_count;
  });
}

void Network::RepayAccount(const Actor& actor, Ledger* ledger) {
  EditAccount(actor, ledger, [](ledger::TrustDeposit& deposit) {
    deposit.amount += deposit.slashed_deposit - deposit.repaid_deposit;
    deposit.repaid_deposit = deposit.slashed_deposit;
  });
}

}  // namespace vtr::sandbox
