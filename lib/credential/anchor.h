#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lib/credential/credential.h"

namespace vtr::credential {

// The names under which agents anchor a credential, all digests of its JCS form: the whole in bare
// base64, then as SRI values without the proof and with it. The first decides the others. None for
// an algorithm other than "sha256", "sha384" and "sha512".
std::vector<std::string> AnchorDigests(const Credential& credential, std::string_view algorithm);

}  // namespace vtr::credential
