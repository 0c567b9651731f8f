#pragma once

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"
#include "lib/jsonld/options.h"

namespace vtr::jsonld {

// A JSON-LD 1.1 document in expanded form: an array of nodes that needs no context.
//
// A faulty document is kInvalid, and the message starts with the specification's error code. One
// that names more than eight contexts that are not built in, or takes too much work or memory, is
// kLimitExceeded. Safe from any thread.
Result<json::Value> Expand(const json::Value& document, ContextLoader& loader,
                           const Options& options = {});

}  // namespace vtr::jsonld
