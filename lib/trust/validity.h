#pragma once

#include "lib/credential/credential.h"
#include "lib/credential/presentation.h"
#include "lib/trust/failure.h"
#include "lib/trust/inquiry.h"

// Whether a credential holds now: by its dates, and by its issuer's status lists.
namespace vtr::trust {

// Fails with kExpired or kNotYetValid.
Check CheckDates(Inquiry& inquiry, const credential::Credential& credential);
Check CheckDates(Inquiry& inquiry, const credential::Presentation& presentation);

// Fails with kRevoked, or with kUnavailable when a status cannot be learned. `issuer` is the
// document that the credential was verified against.
Check CheckStatus(Inquiry& inquiry, const credential::Credential& credential,
                  const did::Document& issuer);

}  // namespace vtr::trust
