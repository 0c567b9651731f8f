#pragma once

#include "lib/vvp/authority.h"

namespace vtr::vvp {

// vetter_constraints_valid: whether each vetter was certified for the country in question. Adds
// what it compared to `constraints`, by the SAID of the credential.
Claim CheckVetters(const Case& given, json::Object& constraints);

}  // namespace vtr::vvp
