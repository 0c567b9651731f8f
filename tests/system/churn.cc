#include "tests/system/churn.h"

#include <fmt/core.h>

#include <array>
#include <span>
#include <utility>

#include "lib/crypto/digest.h"

namespace vtr::test {

using sandbox::Actor;
using sandbox::Suite;

Churn::Churn(sandbox::Network& network, uint32_t seed, Refresh refresh)
    : network_(network),
      random_(seed),
      refresh_(std::move(refresh)),
      auditor_(network.AddActor("auditor")),
      dids_{auditor_.did()} {
  sandbox::Ledger& second = network_.AddRegistry("vna-second-1", /*production=*/false);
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
    ledger.Put(ledger::DirectoryEntry{.did = did, .controller = member.actor->account()});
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

std::string Churn::AddSecondOperator() {
  Member& member = AnyMember();
  const sandbox::Ecs& ecs = *member.realm->ecs;
  const std::string name = fmt::format("persona-{}", random_());
  member.actor->Present(name, ecs.registrar->Issue(ecs.persona, *member.actor,
                                                   {.claims = sandbox::PersonaClaims(name)}));
  Announce(member);
  return Harm(member.actor->name() + " presents a Persona too", [&, name] {
    member.actor->Withdraw(name);
    Announce(member);
  });
}

std::string Churn::Withdraw() {
  Member& member = AnyMember();
  auto& [name, holding] = Pick(member.holdings);
  if (holding.presented && OneIn(2)) {
    member.actor->Withdraw(name);
    holding.presented = false;
  } else {
    network_.web().Remove(member.actor->PresentationUrl(name));
  }
  Announce(member);
  return Harm(fmt::format("{} withdrew its {}", member.actor->name(), name), [&] {
    Reissue(member, name);
    Announce(member);
  });
}

// It signs its own presentations again at once, and what it issued to others only later.
std::string Churn::RotateKeys() {
  Member& member = AnyMember();
  const bool keep_old = member.actor == member.realm->ecs->registrar || OneIn(4);
  member.actor->RotateKeys(keep_old);
  for (const auto& [name, holding] : member.holdings) Reissue(member, name);
  Announce(member);
  if (keep_old) return member.actor->name() + " added a key";
  return Harm(member.actor->name() + " replaced its keys", [&] {
    for (Member& holder : members_) {
      for (const auto& [name, holding] : holder.holdings) {
        if (holding.issuer != member.actor) continue;
        Reissue(holder, name);
        Announce(holder);
      }
    }
  });
}

// For a did:webvh it is final, whatever is published after.
std::string Churn::Deactivate() {
  Member& member = Pick(members_);
  member.actor->Deactivate();
  Announce(member);
  return Harm(member.actor->name() + " was deactivated", [&] {
    member.actor->EditDocument({});
    Announce(member);
  });
}

std::string Churn::AlterPermission() {
  const sandbox::Grant grant = Pick(OneIn(2) ? notaries_ : parents_).grant;
  const absl::Time day = AnyPastDay();
  const size_t way = Draw(4);
  if (way == 0) grant.Revoke(day);
  if (way == 1) grant.Slash(day);
  if (way == 2) grant.Edit([&](auto& row) { row.effective_until = day; });
  if (way == 3) grant.Edit([&](auto& row) { row.effective_from = day; });
  constexpr const char* kWays[] = {"revoked", "slashed", "ended", "begun"};
  return Harm(fmt::format("permission {} on {} was {} at {}", grant.id, grant.ledger->chain(),
                          kWays[way], vtr::FormatTime(day)),
              [this, grant] {
                grant.Edit([&](auto& row) {
                  row.revoked = row.slashed = row.effective_until = std::nullopt;
                  row.effective_from = network_.Day(-365);
                });
              });
}

std::string Churn::SlashAccount() {
  const Licence licence = Pick(OneIn(2) ? notaries_ : parents_);
  const Actor& actor = *licence.member->actor;
  network_.SlashAccount(actor, AnyPastDay(), licence.grant.ledger);
  return Harm("the network slashed " + actor.name(),
              [&, ledger = licence.grant.ledger] { network_.RepayAccount(actor, ledger); });
}

std::string Churn::AlterDirectory() {
  const Member& member = OneIn(4) ? Pick(members_) : *Pick(delegated_);
  if (OneIn(4)) {
    List(member, AnyLedger());
    return member.actor->name() + " was listed";
  }
  for (sandbox::Ledger& ledger : network_.ledgers()) {
    for (const std::string& did : member.dids) ledger.Remove(did);
  }
  return Harm(member.actor->name() + " was unlisted", [&] { List(member, AnyLedger()); });
}

std::string Churn::RevokeCredential() {
  Realm& realm = Pick(realms_);
  const sandbox::StatusSlot slot = Pick(realm.slots);
  realm.status_list->Revoke(slot);
  refresh_(auditor_.did());
  return Harm(fmt::format("{} revokes {}", slot.list_url, slot.index), [&, slot] {
    realm.status_list->Reinstate(slot);
    refresh_(auditor_.did());
  });
}

std::string Churn::SpoilVtjsc() {
  const Realm& realm = Pick(realms_);
  sandbox::Web& web = network_.web();
  const std::string& url = realm.fickle_schema.vtjsc_id;
  const std::string sound = web.Find(url).value_or("");
  if (sound.find(url) == sound.npos) return MakeRepair();
  if (OneIn(2)) {
    web.Remove(url);
  } else {
    web.Put(url, web.Find(realm.ecs->persona.vtjsc_id).value());
  }
  refresh_(auditor_.did());
  return Harm(url + " was spoiled", [&, sound] {
    web.Put(url, sound);
    refresh_(auditor_.did());
  });
}

// An ecosystem of a member's, with a schema of its own and one credential under that.
std::string Churn::AddGuild() {
  Member& founder = AnyMember();
  const sandbox::Ecosystem& guild =
      guilds_.emplace_back(network_.AddEcosystem(*founder.actor, {.ledger = &AnyLedger()}));
  const sandbox::Schema badge =
      network_.AddSchema(guild, sandbox::SchemaOf("Badge"), {.vtjsc = {.linked = OneIn(2)}});
  Announce(founder);
  Actor& issuer = *AnyMember().actor;
  network_.Permit(badge, issuer);
  Member& holder = Pick(members_);
  Hold(holder, "badge", {&issuer, badge, {.claims = {{"trade", "cooper"}}}});
  Announce(holder);
  return fmt::format("{} founded a guild, where {} gave {} a badge", founder.actor->name(),
                     issuer.name(), holder.actor->name());
}

std::string Churn::AlterGuild() {
  const sandbox::Ecosystem& guild = Pick(guilds_);
  ledger::TrustRegistry row = guild.ledger->Find<ledger::TrustRegistry>(guild.id).value();
  const std::string text = fmt::format("Rule {}", random_());
  const size_t way = Draw(4);
  if (way == 0) {
    row.aka = text;
  } else if (way == 1) {
    row.did = row.did == guild.did() ? Pick(members_).actor->did() : guild.did();
  } else if (way == 2) {
    network_.web().Put(row.ActiveFramework()->documents[0].url, text);
  } else {
    const std::string url = guild.actor->Url(fmt::format("governance/{}.txt", random_()));
    network_.web().Put(url, text);
    row.active_version = std::ssize(row.versions) + 1;
    row.versions.push_back(
        {.version = row.active_version,
         .documents = {{"en", url, crypto::Sri(crypto::HashAlgorithm::kSha384, text)}}});
  }
  guild.ledger->Put(std::move(row));
  constexpr const char* kWays[] = {"name", "DID", "governance text", "governance version"};
  return fmt::format("the guild of {} has a new {}", guild.actor->name(), kWays[way]);
}

std::string Churn::UpdateStatistics() {
  const sandbox::Grant grant = Pick(notaries_).grant;
  ledger::Permission row = grant.row();
  ++row.issued;
  grant.ledger->Put(std::move(row), sandbox::Cause::kStatistics);
  return fmt::format("permission {} on {} counts one more", grant.id, grant.ledger->chain());
}

std::string Churn::AddSession() { return "session " + network_.AddSession(Pick(parents_).grant); }

std::string Churn::UpdateParameter() {
  AnyLedger().Put(
      ledger::Parameter{.name = "trust_unit_price", .value = static_cast<double>(1 + Draw(1000))});
  return "the trust unit has a new price";
}

}  // namespace vtr::test
