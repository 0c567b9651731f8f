#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "lib/base/result.h"
#include "lib/json/value.h"
#include "lib/jsonld/context_loader.h"
#include "lib/jsonld/provenance.h"
#include "lib/jsonld/rdf.h"

namespace vtr::credential {

// The namespace of the data model's own terms, in both versions.
inline constexpr std::string_view kCredentialVocabulary = "https://www.w3.org/2018/credentials#";

// What follows the last "#" or "/".
std::string_view LastSegment(std::string_view iri);

// Whether `iri` is the data model's term of this name.
bool IsStandardTerm(std::string_view iri, std::string_view name);

// The RDF statements of a document, which are all that an RDF proof signs, and how its JSON gave
// rise to them. The document must stay where it is, unchanged.
class Statements {
 public:
  using Range = std::span<const jsonld::Quad* const>;

  static Result<Statements> Of(const json::Value& document, jsonld::ContextLoader& loader);

  Statements(Statements&&) = default;
  Statements& operator=(Statements&&) = default;

  const jsonld::Dataset& dataset() const { return dataset_; }
  const jsonld::Trace& TraceOf(const json::Value& value) const { return provenance_.Of(value); }

  // These three see the default graph only.
  Range About(const jsonld::Term& node) const;
  Range About(const jsonld::Term& node, std::string_view predicate) const;
  // The statement that `value` made about `node` with `predicate`; null if it made none.
  const jsonld::Quad* MadeBy(const json::Value& value, const jsonld::Term& node,
                             std::string_view predicate) const;

  // The node of the top-level object. The same statements can be laid out with any node on top, so
  // this fails with kBadSignature unless that node has the data model's `type` and is the one that
  // the statements as a whole are about.
  Result<jsonld::Term> Root(std::string_view type) const;

 private:
  Statements() = default;

  const json::Value* document_ = nullptr;
  jsonld::Dataset dataset_;
  jsonld::Provenance provenance_;
  std::vector<const jsonld::Quad*> default_graph_;  // Sorted by subject, then predicate.
};

}  // namespace vtr::credential
