#pragma once

#include <string>
#include <vector>

#include "lib/trust/inquiry.h"

namespace vtr::trust {

inline constexpr size_t kMostDefinitions = 256;

// The AnonCreds credential definitions that a DID publishes for a VTJSC [VT-CRED-ANON]. They have
// no bearing on its verdict. Why others of its own were passed over is added to `warnings`.
std::vector<credential::Definition> FindDefinitions(Inquiry& inquiry, const did::Document& issuer,
                                                    std::vector<std::string>& warnings);

}  // namespace vtr::trust
