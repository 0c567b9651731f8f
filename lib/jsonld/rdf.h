#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace vtr::jsonld {

inline constexpr std::string_view kRdfType = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
inline constexpr std::string_view kRdfFirst = "http://www.w3.org/1999/02/22-rdf-syntax-ns#first";
inline constexpr std::string_view kRdfRest = "http://www.w3.org/1999/02/22-rdf-syntax-ns#rest";
inline constexpr std::string_view kRdfNil = "http://www.w3.org/1999/02/22-rdf-syntax-ns#nil";
inline constexpr std::string_view kRdfJson = "http://www.w3.org/1999/02/22-rdf-syntax-ns#JSON";
inline constexpr std::string_view kXsdBoolean = "http://www.w3.org/2001/XMLSchema#boolean";
inline constexpr std::string_view kXsdDouble = "http://www.w3.org/2001/XMLSchema#double";
inline constexpr std::string_view kXsdInteger = "http://www.w3.org/2001/XMLSchema#integer";
inline constexpr std::string_view kXsdString = "http://www.w3.org/2001/XMLSchema#string";

struct Term {
  enum class Kind { kDefaultGraph, kIri, kBlank, kLiteral };

  static Term Iri(std::string_view iri) { return {Kind::kIri, std::string(iri)}; }
  static Term Blank(std::string label) { return {Kind::kBlank, std::move(label)}; }

  bool is_default_graph() const { return kind == Kind::kDefaultGraph; }
  bool is_iri() const { return kind == Kind::kIri; }
  bool is_blank() const { return kind == Kind::kBlank; }
  bool is_literal() const { return kind == Kind::kLiteral; }

  bool operator==(const Term&) const = default;
  template <typename H>
  friend H AbslHashValue(H state, const Term& term) {
    return H::combine(std::move(state), term.value, term.datatype, term.language);
  }

  Kind kind = Kind::kDefaultGraph;
  std::string value;     // An IRI, a blank node's label without "_:", or a literal's text.
  std::string datatype;  // Empty for a string, with or without a language.
  std::string language;
};

struct Quad {
  Term subject;
  Term predicate;
  Term object;
  Term graph;

  bool operator==(const Quad&) const = default;
  template <typename H>
  friend H AbslHashValue(H state, const Quad& quad) {
    return H::combine(std::move(state), quad.subject, quad.predicate, quad.object, quad.graph);
  }
};

// In no particular order.
using Dataset = std::vector<Quad>;

}  // namespace vtr::jsonld
