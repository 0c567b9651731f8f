#pragma once

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"
#include "lib/jsonld/options.h"
#include "lib/jsonld/provenance.h"
#include "lib/jsonld/rdf.h"

namespace vtr::jsonld {

// The statements that a JSON-LD 1.1 document makes, each once. As the specification requires,
// undefined terms and relative IRIs are dropped without an error: pass an empty `provenance` to
// learn what was kept. Fails as Expand does. Safe from any thread.
Result<Dataset> ToRdf(const json::Value& document, ContextLoader& loader,
                      const Options& options = {}, Provenance* provenance = nullptr);

}  // namespace vtr::jsonld
