#pragma once

#include "lib/base/result.h"
#include "lib/credential/statements.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"

namespace vtr::credential {

// Checks that `statements`, which are those of `presentation`, are about a presentation and take in
// each credential that its JSON shows. Values that are no objects need not be covered. Fails
// with kBadSignature, kLimitExceeded or the loader's error.
Status CheckCredentialsAreStated(const json::Value& presentation, const Statements& statements,
                                 jsonld::ContextLoader& loader);

}  // namespace vtr::credential
