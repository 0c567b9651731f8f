#pragma once

#include <string>

#include "services/gateway/core/resolve.h"

// Version 3 credentials carry their logos inline, at up to 1.4 MB. Lists give a URL instead.
namespace vtr::gateway {

// The HTTPS URL in the credential's signed claims or, for an inline image, the gateway's path for
// it. Empty when it has neither.
std::string LogoUrlOf(Reader& reader, const PresentedCredential& presented);

// What the image at that URL must match, as version 4 credentials state. Empty for none.
std::string LogoDigestOf(const trust::JudgedCredential& credential);

struct Logo {
  std::string media_type;
  std::string bytes;
};

// The inline image of a trustable credential, by its place in the DID's assessment. Fails with
// kNotFound.
Result<Logo> FindLogo(Reader& reader, const std::string& did, int64_t position);

}  // namespace vtr::gateway
