#pragma once

#include <string>

#include "lib/keri/archive.h"

// Transaction event logs, by which an issuer's key event log vouches for a credential.
namespace vtr::keri {

// The registry must be the issuer's, and its inception and the credential's issuance must both be
// anchored in `issuer`. A registry with backers is kUnsupported.
Status CheckIssuance(const Archive& archive, const Log& issuer, const std::string& registry,
                     const std::string& credential);

// The issuer's seal on a later event of the credential is enough, so that withholding the event
// hides nothing. An event with no seal proves nothing.
bool IsRevoked(const Log& issuer, const std::string& credential);

}  // namespace vtr::keri
