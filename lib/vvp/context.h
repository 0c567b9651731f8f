#pragma once

#include "lib/vvp/passport.h"

// Whether a PASSporT belongs to the SIP dialog that carried it.
namespace vtr::vvp {

// context_aligned, for a caller. `passport` is null if it could not be read.
Claim CheckContext(const Call& call, const Passport* passport, const Policy& policy);

// dialog_matched, for a callee.
Claim CheckDialog(const Call& call, const Passport& passport);

}  // namespace vtr::vvp
