#pragma once

#include "lib/base/result.h"
#include "lib/jsonschema/catalog.h"
#include "lib/jsonschema/linker.h"
#include "lib/jsonschema/program.h"

namespace vtr::jsonschema {

// Turns the keywords of one subschema into the rules of its node. Unknown keywords are skipped; a
// known one with a malformed value is an error.
Status ReadKeywords(Place place, Linker& linker, Node& node);

}  // namespace vtr::jsonschema
