#pragma once

#include "lib/vvp/dossier.h"

namespace vtr::vvp {

// Checks every edge, finds what reaches a trusted root, and fills in the dossier's parts.
void CheckChain(Dossier& dossier, keri::Archive& archive, const Policy& policy);

}  // namespace vtr::vvp
