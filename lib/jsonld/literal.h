#pragma once

#include <optional>

#include "lib/jsonld/element.h"
#include "lib/jsonld/options.h"
#include "lib/jsonld/rdf.h"

namespace vtr::jsonld {

struct RdfLiteral {
  Term term;
  // The term does not tell what the value was.
  bool lossy = false;
};

// A value in its canonical lexical form, without its direction. Nothing if its language or datatype
// is malformed.
std::optional<RdfLiteral> ToRdfLiteral(const Literal& literal, Dialect dialect);

}  // namespace vtr::jsonld
