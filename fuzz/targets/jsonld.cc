// JSON-LD contexts, expansion, conversion to RDF and canonical N-Quads. The input is a document.

#include <algorithm>

#include "fuzz/targets/target.h"
#include "lib/json/parse.h"
#include "lib/json/write.h"
#include "lib/jsonld/canonicalize.h"
#include "lib/jsonld/expand.h"
#include "lib/jsonld/to_rdf.h"

namespace vtr::fuzz {
namespace {

// Serves each member of the document's "served" as the context at "https://served.example/KEY".
class ServedContexts : public jsonld::ContextLoader {
 public:
  explicit ServedContexts(const json::Value& document) : served_(document["served"]) {}

  Result<std::shared_ptr<const jsonld::RemoteContext>> Load(const std::string& url) override {
    return jsonld::ParseRemoteContext(json::Write(served_[url.substr(url.rfind('/') + 1)]));
  }

 private:
  const json::Value& served_;
};

void CheckTraces(const json::Value& value, const jsonld::Provenance& provenance, size_t quads) {
  for (const size_t quad : provenance.Of(value).quads) Ensure(quad < quads, "a trace names a quad");
  for (const json::Value& element : value.array()) CheckTraces(element, provenance, quads);
  for (const json::Member& member : value.object()) CheckTraces(member.value, provenance, quads);
}

jsonld::Dataset Relabelled(jsonld::Dataset dataset) {
  std::ranges::reverse(dataset);
  for (jsonld::Quad& quad : dataset) {
    for (jsonld::Term* term : {&quad.subject, &quad.object, &quad.graph}) {
      if (term->is_blank()) std::ranges::reverse(term->value);
    }
  }
  return dataset;
}

void CheckCanonicalForm(const jsonld::Dataset& dataset) {
  const Result<std::string> canonical = jsonld::Canonicalize(dataset);
  if (!canonical.ok()) return;
  Ensure(std::ranges::count(*canonical, '\n') == std::ssize(dataset), "each quad is one line");

  const Result<std::string> again = jsonld::Canonicalize(Relabelled(dataset));
  Ensure(!again.ok() || *again == *canonical, "labels and order do not change the canonical form");

  const Result<std::string> legacy = jsonld::Canonicalize(dataset, {.legacy_escaping = true});
  if (!legacy.ok()) return;
  Ensure(std::ranges::count(*legacy, '\n') == std::ssize(dataset), "each legacy quad is one line");
  Ensure(*legacy == *canonical || jsonld::DependsOnEscaping(dataset),
         "a dataset that depends on escaping is known to");
}

// The options that only the specification's tests use. The input's length picks among them.
jsonld::Options UnusualOptions(size_t choice) {
  return {.base = "https://served.example/a/b?c",
          .dialect = jsonld::Dialect::kSpecification,
          .json_ld_1_0 = choice % 5 == 0,
          .rdf_direction = static_cast<jsonld::RdfDirection>(choice % 3),
          .generalized_rdf = choice % 2 == 0};
}

}  // namespace

void FuzzJsonLd(std::string_view input) {
  const Result<json::Value> document = json::Parse(input);
  if (!document.ok()) return;
  ServedContexts contexts(*document);

  const jsonld::Options unusual = UnusualOptions(input.size());
  if (const auto expanded = jsonld::Expand(*document, contexts, unusual); expanded.ok()) {
    Ensure(expanded->is_array(), "an expanded document is an array");
    const auto dataset = jsonld::ToRdf(*document, contexts, unusual);
    // RDFC-1.0 is not defined for blank predicates.
    if (dataset.ok() && !unusual.generalized_rdf) CheckCanonicalForm(*dataset);
  }

  jsonld::Provenance provenance;
  const auto dataset = jsonld::ToRdf(*document, contexts, {}, &provenance);
  if (!dataset.ok()) return;
  CheckTraces(*document, provenance, dataset->size());
  CheckCanonicalForm(*dataset);

  const auto again = jsonld::ToRdf(*document, contexts);
  Ensure(again.ok() && *again == *dataset, "neither tracing nor the cache changes the statements");
}

}  // namespace vtr::fuzz
