#pragma once

#include "lib/vvp/dossier.h"

// What a dossier lets the signer of one call do.
namespace vtr::vvp {

struct Case {
  const Call& call;
  const Passport& passport;
  const Dossier& dossier;
  const Policy& policy;

  bool is_callee() const { return call.party == Call::Party::kCallee; }
  // The signer's own: the calling number, or for a callee the called one.
  std::string number() const;
  // A claim that can be no better than the dossier that it rests on.
  Claim Resting(std::string_view name) const;
};

// party_authorized: the signer is the vetted organisation, or has its delegation to sign.
// issuer_matched, for a callee: the signer issued the dossier, for that organisation.
Claim CheckParty(const Case& given);

// tn_rights_valid.
Claim CheckNumber(const Case& given);

// business_logic_verified: the goal, and limits of hours and places. Nothing if there are none.
std::optional<Claim> CheckBusiness(const Case& given);

// Whether they are equal, or `goal` lies under `scope` as "a.b" does under "a". In any letter case.
bool IsWithinGoal(std::string_view goal, std::string_view scope);

}  // namespace vtr::vvp
