#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/result.h"
#include "sandbox/actor.h"
#include "sandbox/ecosystem.h"
#include "sandbox/indexer.h"
#include "sandbox/ledger.h"
#include "sandbox/schemas.h"
#include "sandbox/status_list.h"
#include "sandbox/web.h"

namespace vtr::sandbox {

struct ServeOptions {
  // An existing folder, for the CA file.
  std::string folder;
  // 0 is any free port.
  uint16_t web_port = 0;
  uint16_t indexer_port = 0;
  // As for Web::Serve. A name may be a wildcard.
  std::vector<std::string> other_hosts;
  // The address that the web and the Indexers bind.
  std::string host = "127.0.0.1";
  // What default dates are counted from; by default the present.
  OptionalTime now;
  // For the web, in place of new ones, so that its clients can outlive it.
  std::optional<http::LocalCertificates> certificates;
  // Of the primary registry.
  ledger::ApiVersion version = ledger::ApiVersion::kV1;
  // When set, it starts with no ecosystem, and its first block has this time.
  OptionalTime empty_since;
  // Whether it answers 503 until Open.
  bool is_closed = false;
};

struct EcosystemOptions {
  // By default the primary one.
  Ledger* ledger = nullptr;
  std::string aka;
  // The text of the governance document.
  std::string governance = "Members shall state only what they have checked.";
};

struct VtjscOptions {
  // By default the schema's ecosystem, its URI, and the digest of its text.
  Actor* issuer = nullptr;
  std::string ref;
  std::string digest_sri;
  // Whether the issuer also presents it.
  bool linked = true;
  CredentialOptions credential;
};

struct SchemaOptions {
  std::string issuer_mode = "ECOSYSTEM";
  std::string verifier_mode = "OPEN";
  // The root permission's terms, as for Permit.
  ledger::Permission root;
  VtjscOptions vtjsc;
};

struct EcsOptions {
  Ledger* ledger = nullptr;
  // Whether Settings names it. Otherwise it is a look-alike.
  bool recognised = true;
};

// A request for a permission.
struct Application {
  ledger::Role role = ledger::Role::kIssuer;
  std::string did;
  std::string grantee;
  // By default the schema's root or, for a holder, the ecosystem's own ISSUER permission.
  int64_t validator_id = 0;
  // Further fields of the message that grants it.
  json::Object terms;
  OptionalTime when;
};

enum class Operator { kOrganization, kPersona, kNone };

// With the defaults, the result is a Verifiable Service.
struct ServiceOptions {
  // Ignored by Equip.
  ActorOptions actor;
  // By default the network's first.
  const Ecs* ecs = nullptr;
  // By default the service itself. Another makes it a delegated service.
  Actor* service_issuer = nullptr;
  // By default the registrar.
  Actor* operator_issuer = nullptr;
  // By default an organization, and none for a delegated service.
  std::optional<Operator> operator_kind;
  // In place of the ECS ecosystem's, such as one from AddVtjsc.
  const Schema* service_schema = nullptr;
  const Schema* operator_schema = nullptr;
  // The default for both credentials and both presentations.
  std::optional<Suite> suite;
  CredentialOptions service;
  CredentialOptions operator_credential;
  PresentationOptions service_presentation;
  PresentationOptions operator_presentation;
  // The terms of its permission on the Service schema, as for Permit: by default as an issuer, or
  // as a holder when delegated. This is what makes a resolver track it.
  ledger::Permission permission;
};

// A Verana network in which everything is really signed, and whose ledgers are written by the
// registry's messages. It starts with one production registry and one ECS ecosystem, committed.
//
//   Network network;
//   Actor& parent = network.AddService("parent");
//   Actor& child = network.AddService("child", {.service_issuer = &parent});
//   parent.WithdrawOrganization();
//
// Pages change at once. Ledger changes are staged until Commit, though Ledger::Find already sees
// them. A refused message, or misuse such as taking a name twice, throws. Build from one thread at
// a time; the ledgers and the web may be used from any.
class Network {
 public:
  // In memory only: read it through web() and ledger(). Default dates are counted from `now`.
  explicit Network(absl::Time now = Now(), ledger::ApiVersion version = ledger::ApiVersion::kV1);
  // Also on loopback, where a resolver can follow it.
  static Result<std::unique_ptr<Network>> Serve(const ServeOptions& options);

  // In whole seconds. It does not advance.
  absl::Time now() const { return now_; }
  // So many days after `now`, or before it if negative.
  absl::Time Day(int days) const { return now_ + absl::Hours(24) * days; }

  // While it is set, messages are sent and credentials issued at this time. Otherwise messages are
  // sent as of a year before `now`.
  void SetClock(OptionalTime clock) { clock_ = clock; }
  void Open();

  Web& web() { return web_; }
  // The primary registry.
  Ledger& ledger() { return ledgers_.front(); }
  std::deque<Ledger>& ledgers() { return ledgers_; }
  // Throws unless serving. The default is the primary registry's.
  Indexer& indexer(const Ledger* ledger = nullptr);
  const Ecs& ecs() const { return ecs_.front(); }
  // Throws if there is none of that name.
  Actor& actor(const std::string& name) { return actors_.at(name); }
  Actor& registrar() { return *ecs().registrar; }
  const std::vector<std::string>& ecs_dids() const { return ecs_dids_; }

  // Has Settings name it as an ECS ecosystem.
  void Recognise(const Actor& actor) { ecs_dids_.push_back(actor.did()); }

  // Keeps the URLs of VTJSCs and lists, and the ids of sessions, apart.
  int64_t NextSerial() { return ++serial_; }
  int64_t serial() const { return serial_; }

  // The environment under which a resolver follows this network. Throws unless serving.
  std::map<std::string, std::string> Settings() const;

  // Makes a block on the primary registry, followed by `empty_blocks`, and one on each other
  // registry that has staged changes. Returns the primary's height.
  Height Commit(int64_t empty_blocks = 0);

  // Its id is "vpr:verana:" and `chain`.
  Ledger& AddRegistry(const std::string& chain, bool production,
                      ledger::ApiVersion version = ledger::ApiVersion::kV1, uint16_t port = 0);

  // Another Indexer of the ledger (by default the primary), which Settings lists after the others.
  // Throws unless serving.
  Indexer& AddFallback(Ledger* ledger = nullptr);

  // A DID that resolves, and that no ledger mentions yet.
  Actor& AddActor(const std::string& name, const ActorOptions& options = {});
  Actor& AddService(const std::string& name, const ServiceOptions& options = {});
  // Gives an existing actor the permission and the credentials of a service.
  Grant Equip(Actor& actor, const ServiceOptions& options = {});

  // A trust registry with a governance document. Its actor is no service unless equipped.
  Ecosystem AddEcosystem(Actor& actor, const EcosystemOptions& options = {});
  Ecosystem AddEcosystem(const std::string& name, const EcosystemOptions& options = {});
  // Its registrar is named "NAME-registrar".
  const Ecs& AddEcs(const std::string& name, const EcsOptions& options = {});

  // A schema, such as one from SchemaOf, with its root permission and its VTJSC.
  Schema AddSchema(const Ecosystem& ecosystem, const json::Value& json_schema,
                   const SchemaOptions& options = {});
  // Publishes another VTJSC, and returns a handle on the schema that cites it.
  Schema AddVtjsc(Schema schema, const VtjscOptions& options = {});

  // Sends the messages that the schema's mode calls for, the validator's included.
  Grant Admit(const Schema& schema, const Application& application);
  // The same for a permission that is described by its row; by default an issuer's. No message sets
  // a deposit or a count, so those that `terms` have are written past the rules.
  Grant Permit(const Schema& schema, const Actor& actor, ledger::Permission terms = {});

  // A session in which `payer` paid; for a verification, `issuer` may name whose credential it was.
  // Returns its id.
  std::string AddSession(const Grant& payer, const Grant& issuer = {});

  StatusList& AddStatusList(Actor& issuer, const std::string& purpose = "revocation",
                            const CredentialOptions& options = {});

  // In these, a null `ledger` is the primary one.

  // Adds the actor to the DID directory or touches its entry, so that a resolver fetches it anew.
  void Touch(const Actor& actor, Ledger* ledger = nullptr);
  void Unlist(const Actor& actor, Ledger* ledger = nullptr);
  // Adds to the trust deposit of the actor's account, past the rules.
  void Deposit(const Actor& actor, int64_t amount, Ledger* ledger = nullptr);
  // A slash by the network, which takes the whole deposit, and its repayment.
  void SlashAccount(const Actor& actor, absl::Time when, Ledger* ledger = nullptr);
  void RepayAccount(const Actor& actor, Ledger* ledger = nullptr);

 private:
  struct Bare {};

  Network(Bare, absl::Time now);
  absl::Time MessageTime() const { return clock_.value_or(Day(-365)); }
  int64_t Send(Ledger& ledger, const vpr::Message& message, OptionalTime when = {});
  Ledger& OrPrimary(Ledger* ledger) { return ledger ? *ledger : ledgers_.front(); }
  bool serving() const { return !web_.ca_file().empty(); }

  const absl::Time now_;
  std::string host_;
  OptionalTime genesis_;
  Web web_;
  std::deque<Ledger> ledgers_;
  std::map<const Ledger*, std::vector<std::unique_ptr<Indexer>>> indexers_;
  std::map<std::string, Actor> actors_;
  std::deque<Ecs> ecs_;
  std::vector<std::string> ecs_dids_;
  std::deque<StatusList> status_lists_;
  int64_t serial_ = 0;
  OptionalTime clock_;
};

}  // namespace vtr::sandbox
