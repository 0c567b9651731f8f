#include "lib/vvp/authority.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/vvp/numbers.h"

namespace vtr::vvp {
namespace {

bool ListsGoal(const json::Value& scopes, std::string_view goal) {
  return std::ranges::any_of(scopes.elements(), [&](const json::Value& scope) {
    return IsWithinGoal(goal, scope.string());
  });
}

// Each is PROTOCOL:ROLE[,ROLE…].
bool ListsOriginatingRole(const json::Value& protocols) {
  return std::ranges::any_of(protocols.elements(), [](const json::Value& entry) {
    const std::string text = LowerAscii(entry.string());
    if (!text.starts_with("vvp:")) return false;
    return std::ranges::count(Split(std::string_view(text).substr(4), ','), "op", Trim) > 0;
  });
}

void CheckWindow(const Case& given, const acdc::Credential& credential, const char* from,
                 const char* until, Claim& claim, std::string_view code) {
  if (given.policy.ignores_validity_windows) return;
  for (const char* field : {from, until}) {
    const json::Value& text = credential.attributes()[field];
    if (text.is_null()) continue;
    const OptionalTime bound = ParseTime(text.string());
    if (!bound) {
      Doubt(claim, fmt::format("{}: its {} is not a time", credential.said, field));
    } else if (field == from ? given.call.now < *bound : given.call.now > *bound) {
      Refute(claim, code,
             fmt::format("{} is not in force: its {} is {}", credential.said, field,
                         FormatSeconds(*bound)));
    }
  }
}

void CheckPurpose(const acdc::Credential& delegation, std::string_view purpose, Claim& claim,
                  std::string_view code) {
  const json::Value& goals = delegation.attributes()["c_goal"];
  if (goals.is_null() || ListsGoal(goals, purpose)) return;
  Refute(claim, code, fmt::format("{} does not delegate {}", delegation.said, purpose));
}

void CheckDelegations(const Case& given, const Lineage& lineage, Claim& claim,
                      std::string_view code) {
  for (const acdc::Credential* delegation : lineage) {
    CheckWindow(given, *delegation, "c_after", "c_before", claim, code);
    for (const char* field : {"c_human", "c_ical", "c_prove"}) {
      const json::Value& limit = delegation->attributes()[field];
      if (limit.is_null() || limit == "") continue;
      Doubt(claim, fmt::format("{} has a {}, which we cannot judge", delegation->said, field));
    }
  }
}

// Nobody between the organisation and the dossier's issuer may pass on more than they were given.
void CheckAllocator(const Case& given, Claim& claim, std::string_view code) {
  const Lineage& lineage = given.dossier.allocator;
  CheckDelegations(given, lineage, claim, code);
  for (const acdc::Credential* delegation : lineage) {
    CheckPurpose(*delegation, "ops.it.telco.tnalloc", claim, code);
    if (delegation->issuer == given.dossier.vetting->issuee) return;
  }
  Refute(claim, code, "the dossier's issuer has no delegation from the vetted organisation");
}

void CheckSigning(const Case& given, Claim& claim) {
  constexpr char kCode[] = "AUTHORIZATION_FAILED";
  const Dossier& dossier = given.dossier;
  const std::string& signer = given.passport.oobi.aid;
  const acdc::Credential& delegation = *dossier.signing[0];
  if (delegation.issuee != signer) {
    return Refute(claim, kCode, fmt::format("the dossier does not delegate signing to {}", signer));
  }
  if (delegation.issuer != dossier.root->issuer && delegation.issuer != dossier.vetting->issuee) {
    Refute(claim, kCode,
           "signing is delegated by neither the organisation nor the dossier's issuer");
  }
  CheckPurpose(delegation, "ops.it.telco.send.sign", claim, kCode);
  CheckDelegations(given, dossier.signing, claim, kCode);
  const json::Value& protocols = delegation.attributes()["c_proto"];
  if (!protocols.is_null() && !ListsOriginatingRole(protocols)) {
    Refute(claim, kCode, delegation.said + " does not delegate the role vvp:op");
  }
  Cite(claim, "delegation " + delegation.said);
}

// Returns whether the parts are there to be judged. If not, the claim says why.
bool HasParts(const Case& given, bool are_there, Claim& claim, std::string_view code) {
  const Dossier& dossier = given.dossier;
  if (dossier.root == nullptr) return false;
  if (dossier.root->kind != acdc::Kind::kDossier && dossier.root->kind != acdc::Kind::kOther) {
    Refute(claim, code, "the evidence is not a VVP dossier");
    return false;
  }
  if (are_there && !dossier.graph.HasOpaque()) return true;
  Doubt(claim, "the credentials that would show it cannot be read");
  return false;
}

void CheckGoal(const Case& given, Claim& claim) {
  const std::string& goal = given.passport.goal;
  const auto& accepted = given.policy.accepted_goals;
  const auto takes_it = [&](const std::string& scope) { return IsWithinGoal(goal, scope); };
  if (given.policy.rejects_unknown_goals && !accepted.empty() &&
      std::ranges::none_of(accepted, takes_it)) {
    Refute(claim, "GOAL_REJECTED", fmt::format("the goal {} is not accepted here", Quote(goal)));
  }
  const Dossier& dossier = given.dossier;
  std::vector<const json::Value*> limits;
  if (dossier.brand) limits.push_back(&dossier.brand->attributes()["goals"]);
  if (!dossier.signing.empty() && dossier.signing[0]->issuee == given.passport.oobi.aid) {
    limits.push_back(&dossier.signing[0]->attributes()["c_goal"]);
  }
  std::erase_if(limits, [](const json::Value* limit) { return limit->is_null(); });
  const auto allows = [&](const json::Value* limit) { return ListsGoal(*limit, goal); };
  if (!limits.empty() && std::ranges::none_of(limits, allows)) {
    Refute(claim, "GOAL_REJECTED",
           fmt::format("the dossier does not authorise the goal {}", Quote(goal)));
  }
}

// As in "9-17": in UTC, without the end, and perhaps over midnight.
void CheckHours(const Case& given, const acdc::Credential& delegation, Claim& claim) {
  const json::Value& hours = delegation.attributes()["hours"];
  if (hours.is_null()) return;
  const std::vector<std::string_view> ends = Split(hours.string(), '-');
  const int64_t from = ParseInt(Trim(ends.front())).value_or(-1);
  const int64_t until = ParseInt(Trim(ends.back())).value_or(-1);
  if (ends.size() != 2 || std::min(from, until) < 0 || std::max(from, until) > 24) {
    return Doubt(claim, delegation.said + ": its hours cannot be read");
  }
  const int hour = absl::ToCivilHour(given.call.now, absl::UTCTimeZone()).hour();
  if (from <= until ? hour >= from && hour < until : hour >= from || hour < until) {
    return Cite(claim, fmt::format("within the hours {}-{}", from, until));
  }
  Refute(claim, "GOAL_REJECTED",
         fmt::format("{} allows calls only from {} to {} UTC", delegation.said, from, until));
}

}  // namespace

std::string Case::number() const {
  return is_callee() && call.sip ? NumberOfUri(call.sip->to_uri) : passport.origin;
}

Claim Case::Resting(std::string_view name) const {
  if (dossier.root == nullptr) return Skipped(name, "there is no dossier to go by");
  Claim claim = ClaimOf(name);
  if (!dossier.IsSound()) Doubt(claim, "it rests on a dossier that is not verified");
  return claim;
}

bool IsWithinGoal(std::string_view goal, std::string_view scope) {
  return !scope.empty() && (LowerAscii(goal) + ".").starts_with(LowerAscii(scope) + ".");
}

Claim CheckParty(const Case& given) {
  const Dossier& dossier = given.dossier;
  const char* code = given.is_callee() ? "ISSUER_MISMATCH" : "AUTHORIZATION_FAILED";
  Claim claim = given.Resting(given.is_callee() ? "issuer_matched" : "party_authorized");
  const bool are_there = dossier.vetting && !dossier.allocator.empty() && !dossier.signing.empty();
  if (!HasParts(given, are_there, claim, code)) return claim;

  const std::string& signer = given.passport.oobi.aid;
  const std::string& organisation = dossier.vetting->issuee;
  if (dossier.root->issuer != organisation) CheckAllocator(given, claim, code);
  CheckDelegations(given, dossier.mandates, claim, code);
  if (given.is_callee() && signer != dossier.root->issuer) {
    Refute(claim, code, fmt::format("the signer, {}, did not issue the dossier", signer));
  }
  if (!given.is_callee() && signer != organisation) CheckSigning(given, claim);
  Cite(claim, "organisation " + organisation);
  return claim;
}

Claim CheckNumber(const Case& given) {
  constexpr char kCode[] = "TN_RIGHTS_INVALID";
  Claim claim = given.Resting("tn_rights_valid");
  if (!HasParts(given, !given.dossier.numbers.empty(), claim, kCode)) return claim;
  const std::string number = given.number();
  for (const acdc::Credential* allocation : given.dossier.numbers) {
    const json::Value& terms = allocation->attributes();
    const auto require = [&](bool holds, std::string_view otherwise) {
      if (holds) return;
      Refute(claim, kCode, fmt::format("{} {} {}", allocation->said, otherwise, Quote(number)));
    };
    require(Covers(terms["numbers"], number), "does not allocate");
    require(terms["channel"] == "voice", "is not for voice calls of");
    require(given.is_callee() || !terms["doNotOriginate"].is_true(), "forbids calls from");
    CheckWindow(given, *allocation, "startDate", "endDate", claim, kCode);
  }
  Cite(claim, "allocation " + given.dossier.numbers[0]->said);
  return claim;
}

std::optional<Claim> CheckBusiness(const Case& given) {
  Claim claim = ClaimOf("business_logic_verified");
  if (!given.passport.goal.empty()) {
    claim = given.Resting(claim.rule);
    if (!given.is_callee()) CheckGoal(given, claim);
    Cite(claim, "goal " + Quote(given.passport.goal));
  }
  std::set<const acdc::Credential*> seen;
  for (const Lineage* lineage : {&given.dossier.allocator, &given.dossier.signing}) {
    if (lineage->empty() || (lineage == &given.dossier.signing &&
                             lineage->front()->issuee != given.passport.oobi.aid)) {
      continue;
    }
    for (const acdc::Credential* delegation : *lineage) {
      if (!seen.insert(delegation).second) continue;
      CheckHours(given, *delegation, claim);
      for (const char* field : {"c_pgeo", "c_rgeo", "c_jur", "geo", "geography", "geographies"}) {
        if (given.policy.ignores_places || delegation->attributes()[field].is_null()) continue;
        Doubt(claim,
              fmt::format("{} is limited to places by {}, and a call does not show its place",
                          delegation->said, field));
      }
    }
  }
  if (claim.children.empty()) return std::nullopt;
  return claim;
}

}  // namespace vtr::vvp
