#pragma once

#include <string>

#include "lib/credential/credential.h"
#include "lib/credential/presentation.h"
#include "lib/trust/identity.h"
#include "lib/trust/licence.h"
#include "lib/trust/schema_credential.h"

// The rules on one presented credential, in the order in which they are reported.
namespace vtr::trust {

// Checks that the holder signed the presentation.
Check CheckPresentation(Inquiry& inquiry, Holder& holder,
                        const credential::Presentation& presentation);

// Checks that the issuer signed the credential, as far as the rules demand.
Check CheckProof(Inquiry& inquiry, const credential::Credential& credential,
                 const Ruling<const did::Document*>& issuer);

// What lets a credential pass. Whether its issuer is a Verifiable Service is left to Decide.
struct Grounds : Licence {
  Issuance issuance = Issuance::kByAnother;
};

// One credential in its presentation.
struct Presented {
  const credential::Presentation& presentation;
  // The outcomes of CheckPresentation, ReadCredential and FindCitedSchema.
  const Check& proof;
  const Result<credential::Credential>& credential;
  const Ruling<CitedSchema>& schema;
};

// Notes each rule that it applies in `trail`.
Ruling<Grounds> Judge(Inquiry& inquiry, Holder& holder, const Presented& presented, Trail& trail);

// The same for a credential on its own, less the rules on its presentation and its subject.
Ruling<Grounds> JudgeAlone(Inquiry& inquiry, const credential::Credential& credential,
                           const Ruling<CitedSchema>& schema, Trail& trail);

}  // namespace vtr::trust
