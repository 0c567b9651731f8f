// The changes that befall those who have already joined.

#include <fmt/core.h>

#include <utility>

#include "lib/crypto/digest.h"
#include "tests/harness/churn.h"

namespace vtr::test {

using sandbox::Actor;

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

std::string Churn::AddSession() {
  try {
    return "session " + network_.AddSession(Pick(parents_).grant);
  } catch (const sandbox::Refused& refused) {
    return fmt::format("no session: {}", refused.what());
  }
}

std::string Churn::UpdateParameter() {
  AnyLedger().Put(
      ledger::Parameter{.name = "trust_unit_price", .value = static_cast<double>(1 + Draw(1000))});
  return "the trust unit has a new price";
}

}  // namespace vtr::test
