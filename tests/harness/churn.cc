#include "tests/harness/churn.h"

#include <fmt/core.h>

#include <array>
#include <span>
#include <utility>

namespace vtr::test {

using sandbox::Actor;
using sandbox::Suite;

Churn::Churn(sandbox::Network& network, uint32_t seed, Refresh refresh,
             ledger::ApiVersion second_version)
    : network_(network),
      random_(seed),
      refresh_(std::move(refresh)),
      auditor_(network.AddActor("auditor")),
      dids_{auditor_.did()} {
  sandbox::Ledger& second =
      network_.AddRegistry("vna-second-1", /*production=*/false, second_version);
  AddRealm(network_.ecs());
  AddRealm(network_.AddEcs("second", {.ledger = &second}));
  network_.Touch(auditor_);
  for (int i = 0; i < 4; ++i) {
    AddNotary();
    AddService();
    AddDelegatedService();
    AddDelegatedService();
  }
  FormCycle();
  JoinAnotherEcosystem();
  AddGuild();
  repairs_.clear();
  founded_ = true;
}

std::string Churn::Change() {
  using Move = std::string (Churn::*)();
  static constexpr std::pair<Move, size_t> kWeightedMoves[] = {{&Churn::AddService, 2},
                                                               {&Churn::AddDelegatedService, 2},
                                                               {&Churn::AddNotary, 1},
                                                               {&Churn::FormCycle, 1},
                                                               {&Churn::JoinAnotherEcosystem, 1},
                                                               {&Churn::AddSecondOperator, 1},
                                                               {&Churn::Withdraw, 3},
                                                               {&Churn::RotateKeys, 2},
                                                               {&Churn::Deactivate, 1},
                                                               {&Churn::AlterPermission, 3},
                                                               {&Churn::SlashAccount, 2},
                                                               {&Churn::AlterDirectory, 3},
                                                               {&Churn::RevokeCredential, 2},
                                                               {&Churn::SpoilVtjsc, 1},
                                                               {&Churn::AddGuild, 1},
                                                               {&Churn::AlterGuild, 2},
                                                               {&Churn::UpdateStatistics, 1},
                                                               {&Churn::AddSession, 1},
                                                               {&Churn::UpdateParameter, 1}};
  // The more is broken, the likelier a repair, so the network never decays to all UNTRUSTED.
  if (Draw(12) < repairs_.size()) return MakeRepair();
  std::vector<Move> lots;
  for (const auto& [move, weight] : kWeightedMoves) lots.insert(lots.end(), weight, move);
  return (this->*Pick(lots))();
}

Churn::Member& Churn::AnyMember() { return OneIn(2) ? *Pick(notaries_).member : Pick(members_); }

void Churn::AddRealm(const sandbox::Ecs& ecs) {
  Realm& realm = realms_.emplace_back(&ecs, network_.AddVtjsc(ecs.organization, {.linked = false}),
                                      &network_.AddStatusList(*ecs.registrar));
  realm.slots.push_back(realm.status_list->NewSlot());
  auditor_.Present(ecs.ecosystem.actor->name(),
                   ecs.registrar->Issue(realm.fickle_schema, auditor_,
                                        {.claims = sandbox::OrganizationClaims("auditor"),
                                         .status = realm.slots[0]}));
  dids_.push_back(ecs.ecosystem.did());
  dids_.push_back(ecs.registrar->did());
  Member& registrar = members_.emplace_back(ecs.registrar, &realm, std::vector{dids_.back()});
  Hold(registrar, "organization",
       {ecs.ecosystem.actor,
        ecs.organization,
        {.claims = sandbox::OrganizationClaims("registrar")}});
  Hold(registrar, "service",
       {ecs.registrar, ecs.service, {.claims = sandbox::ServiceClaims("registrar")}});
  notaries_.push_back({&registrar, ecs.registrar_grant});
}

Churn::Member& Churn::AddMember() {
  // All on one curve, since an actor that first signs on another changes its document unannounced.
  static constexpr std::array kSuites = {Suite::kEd25519Signature2020, Suite::kEddsaRdfc,
                                         Suite::kEddsaJcs, Suite::kJose};
  const bool has_log = OneIn(3);
  const bool has_alias = has_log && OneIn(2);
  Actor& actor = network_.AddActor(
      fmt::format("member-{}", members_.size()),
      {has_log ? did::Method::kWebvh : did::Method::kWeb, has_alias, Pick(kSuites)});
  Member& member = members_.emplace_back(&actor, &Pick(realms_), std::vector{actor.did()});
  if (has_alias) member.dids.push_back(actor.web_did());
  dids_.insert(dids_.end(), member.dids.begin(), member.dids.end());
  return member;
}

void Churn::Hold(Member& member, const std::string& name, Holding holding) {
  member.holdings[name] = std::move(holding);
  Reissue(member, name);
}

void Churn::Reissue(Member& member, const std::string& name) {
  Holding& holding = member.holdings.at(name);
  member.actor->Present(name,
                        holding.issuer->Issue(holding.schema, *member.actor, holding.options));
  holding.presented = true;
}

void Churn::HoldOrganization(Member& member, const Licence& notary) {
  Realm& realm = *notary.member->realm;
  Holding holding = {notary.member->actor,
                     OneIn(4) ? realm.fickle_schema : realm.ecs->organization,
                     {.claims = sandbox::OrganizationClaims(member.actor->name())}};
  if (holding.issuer == realm.ecs->registrar) {
    holding.options.status = realm.slots.emplace_back(realm.status_list->NewSlot());
  }
  Hold(member, "organization", std::move(holding));
}

void Churn::List(const Member& member, sandbox::Ledger& ledger) {
  for (const std::string& did : member.dids) {
    // A corporation has one DID.
    const char* twin = ledger.is_v4() && did != member.dids[0] ? "twin" : "";
    ledger.Put(ledger::DirectoryEntry{.did = did, .controller = member.actor->account() + twin});
  }
}

void Churn::Announce(const Member& member) {
  if (!founded_ || !OneIn(4)) return List(member, AnyLedger());
  for (const std::string& did : member.dids) refresh_(did);
}

std::string Churn::Harm(std::string what, std::function<void()> repair) {
  repairs_.push_back({what, std::move(repair)});
  return what;
}

std::string Churn::MakeRepair() {
  std::swap(Pick(repairs_), repairs_.back());
  const Repair repair = std::move(repairs_.back());
  repairs_.pop_back();
  repair.make();
  return "repaired: " + repair.of;
}

std::string Churn::AddService() {
  Member& member = AddMember();
  const sandbox::Schema& schema = member.realm->ecs->service;
  const Licence notary = Pick(notaries_);
  Hold(member, "service",
       {member.actor, schema, {.claims = sandbox::ServiceClaims(member.actor->name())}});
  HoldOrganization(member, notary);
  parents_.push_back({&member, network_.Permit(schema, *member.actor)});
  return fmt::format("{} joined, vouched for by {}", member.actor->name(),
                     notary.member->actor->name());
}

// Only a directory names it, so it can be dropped.
std::string Churn::AddDelegatedService() {
  const Member& parent = *Pick(parents_).member;
  Member& member = AddMember();
  Hold(member, "service",
       {parent.actor,
        parent.realm->ecs->service,
        {.claims = sandbox::ServiceClaims(member.actor->name())}});
  Announce(member);
  delegated_.push_back(&member);
  return fmt::format("{} joined under {}", member.actor->name(), parent.actor->name());
}

std::string Churn::AddNotary() {
  const std::string joined = AddService();
  Member& member = members_.back();
  notaries_.push_back({&member, network_.Permit(member.realm->ecs->organization, *member.actor)});
  return joined + ", as a notary";
}

std::string Churn::FormCycle() {
  // The registrars, who come first, stay out of it.
  const std::span<const Licence> notaries = std::span(notaries_).subspan(realms_.size());
  const Licence& one = Pick(notaries);
  const Licence& other = Pick(notaries);
  HoldOrganization(*one.member, other);
  HoldOrganization(*other.member, one);
  Announce(*one.member);
  Announce(*other.member);
  return fmt::format("{} and {} vouch for each other", one.member->actor->name(),
                     other.member->actor->name());
}

// It is PARTIAL until the permission is granted.
std::string Churn::JoinAnotherEcosystem() {
  Member& member = *Pick(parents_).member;
  const Realm& other = realms_[member.realm == &realms_[0] ? 1 : 0];
  const sandbox::Schema& schema = other.ecs->service;
  Hold(member, "second-service", {member.actor, schema, {.claims = sandbox::ServiceClaims("two")}});
  Announce(member);
  return Harm(member.actor->name() + " claims a second ecosystem",
              [&] { network_.Permit(schema, *member.actor); });
}

}  // namespace vtr::test
