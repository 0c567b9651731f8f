#include "lib/credential/statements.h"

#include <algorithm>
#include <set>
#include <utility>

#include "lib/jsonld/to_rdf.h"

namespace vtr::credential {
namespace {

using jsonld::Quad;
using jsonld::Term;

using NodeKey = std::pair<Term::Kind, std::string_view>;

NodeKey KeyOf(const Term& node) { return {node.kind, node.value}; }
NodeKey SubjectKey(const Quad* quad) { return KeyOf(quad->subject); }
std::string_view PredicateKey(const Quad* quad) { return quad->predicate.value; }

bool GivesType(const Quad& quad, std::string_view type) {
  return quad.predicate.value == jsonld::kRdfType && quad.object.is_iri() &&
         IsStandardTerm(quad.object.value, type);
}

// The nodes that statements lead to from `pending`, and those nodes themselves.
std::set<NodeKey> Reachable(const Statements& statements, std::vector<const Term*> pending) {
  std::set<NodeKey> reached;
  while (!pending.empty()) {
    const Term& node = *pending.back();
    pending.pop_back();
    if (!reached.insert(KeyOf(node)).second) continue;
    for (const Quad* quad : statements.About(node)) {
      if (!quad->object.is_literal()) pending.push_back(&quad->object);
    }
  }
  return reached;
}

// Whether `root` is inside nothing else: whatever refers to it is a part of it, and so is every
// other credential or presentation, none of which leads back to it.
bool IsOutermost(const Statements& statements, Statements::Range graph, const Term& root) {
  const std::set<NodeKey> parts = Reachable(statements, {&root});
  std::vector<const Term*> rivals;
  for (const Quad* quad : graph) {
    if (quad->subject == root) continue;
    const bool is_rival =
        GivesType(*quad, "VerifiableCredential") || GivesType(*quad, "VerifiablePresentation");
    if ((is_rival || quad->object == root) && !parts.contains(SubjectKey(quad))) return false;
    if (is_rival) rivals.push_back(&quad->subject);
  }
  return !Reachable(statements, std::move(rivals)).contains(KeyOf(root));
}

}  // namespace

std::string_view LastSegment(std::string_view iri) {
  return iri.substr(iri.find_last_of("#/") + 1);
}

bool IsStandardTerm(std::string_view iri, std::string_view name) {
  return iri.starts_with(kCredentialVocabulary) && iri.substr(kCredentialVocabulary.size()) == name;
}

Result<Statements> Statements::Of(const json::Value& document, jsonld::ContextLoader& loader) {
  Statements statements;
  statements.document_ = &document;
  ASSIGN_OR_RETURN(statements.dataset_,
                   jsonld::ToRdf(document, loader, {}, &statements.provenance_));
  for (const Quad& quad : statements.dataset_) {
    if (quad.graph.is_default_graph()) statements.default_graph_.push_back(&quad);
  }
  std::ranges::stable_sort(statements.default_graph_, {}, [](const Quad* quad) {
    return std::pair(SubjectKey(quad), PredicateKey(quad));
  });
  return statements;
}

Statements::Range Statements::About(const Term& node) const {
  const auto found = std::ranges::equal_range(default_graph_, KeyOf(node), {}, SubjectKey);
  return {found.begin(), found.end()};
}

Statements::Range Statements::About(const Term& node, std::string_view predicate) const {
  const auto found = std::ranges::equal_range(About(node), predicate, {}, PredicateKey);
  return {found.begin(), found.end()};
}

const Quad* Statements::MadeBy(const json::Value& value, const Term& node,
                               std::string_view predicate) const {
  for (const size_t position : TraceOf(value).quads) {
    const Quad& quad = dataset_[position];
    if (quad.graph.is_default_graph() && quad.subject == node &&
        quad.predicate.value == predicate) {
      return &quad;
    }
  }
  return nullptr;
}

Result<Term> Statements::Root(std::string_view type) const {
  const std::optional<Term>& root = TraceOf(*document_).node;
  const auto gives_type = [&](const Quad* quad) { return GivesType(*quad, type); };
  if (!root || std::ranges::none_of(About(*root), gives_type)) {
    return Fail(Code::kBadSignature, "the proof covers no {}; check its @context and id", type);
  }
  if (!IsOutermost(*this, default_graph_, *root)) {
    return Fail(Code::kBadSignature, "the {} is only a part of what the proof covers", type);
  }
  return *root;
}

}  // namespace vtr::credential
