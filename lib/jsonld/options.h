#pragma once

#include <string>
#include <vector>

#include "lib/json/value.h"

namespace vtr::jsonld {

// Nearly every credential is signed through jsonld.js, so a signature depends on the few places
// where that library departs from the specification.
enum class Dialect { kJsonLdJs, kSpecification };

// How a string's base direction is put into RDF.
enum class RdfDirection { kOmit, kI18nDatatype, kCompoundLiteral };

// The defaults are those that credentials are signed with.
struct Options {
  // Applied before the document's own context, as when a proof is read under its document's. This
  // is the value of an "@context" member.
  const json::Value* context = nullptr;
  // Members to read as if they were absent, such as the proof, each named by its value's address.
  std::vector<const json::Value*> omit;
  // The document's URL. With none, relative IRIs stay relative and give no quads.
  std::string base;
  Dialect dialect = Dialect::kJsonLdJs;
  // Refuse what JSON-LD 1.1 added.
  bool json_ld_1_0 = false;
  RdfDirection rdf_direction = RdfDirection::kOmit;
  // Keep quads whose predicate is a blank node.
  bool generalized_rdf = false;
};

}  // namespace vtr::jsonld
