#include "lib/jsonld/to_rdf.h"

#include <map>

#include "lib/jsonld/expander.h"
#include "lib/jsonld/literal.h"
#include "lib/jsonld/quad_index.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

constexpr std::string_view kRdfNamespace = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
constexpr std::string_view kI18nNamespace = "https://www.w3.org/ns/i18n#";
constexpr size_t kTypicalQuads = 32;

// Empty where there is no well-formed term. Every quad that would have held it is left out.
using MaybeTerm = std::optional<Term>;
// Where in the dataset a quad is; empty if it was left out.
using QuadPosition = std::optional<size_t>;

// A quad that waits for its object or, if reversed, for its subject.
struct Slot {
  bool is_open() const { return node && predicate && graph; }

  const MaybeTerm& node;
  const MaybeTerm& predicate;
  const MaybeTerm& graph;
  bool reverse = false;
};

// Walks the expanded tree. Removing repeated quads has the effect of the specification's node map.
class DatasetBuilder {
 public:
  DatasetBuilder(const Options& options, Budget& budget, Provenance* provenance)
      : options_(options), budget_(budget), provenance_(provenance) {
    dataset_.reserve(kTypicalQuads);
  }

  Result<Dataset> Run(const Elements& top) && {
    RETURN_IF_ERROR(AddNodes(top, Term()));
    return std::move(dataset_);
  }

 private:
  Status AddNodes(const Elements& elements, const MaybeTerm& graph) {
    const MaybeTerm none;
    for (const Element& element : elements) {
      if (element.node() != nullptr) RETURN_IF_ERROR(AddNode(element, {none, none, graph}));
    }
    return {};
  }

  // Returns the quad that fills the slot.
  Result<QuadPosition> AddElement(const Element& element, const Slot& slot) {
    if (element.literal() != nullptr) return AddLiteral(element, slot);
    if (element.list() != nullptr) return AddList(element, slot);
    // jsonld.js skips such a node with all that is nested in it.
    const std::optional<Name>& id = element.node()->id;
    if (options_.dialect == Dialect::kJsonLdJs && id && (id->iri.empty() || id->iri == kNullIri)) {
      return std::nullopt;
    }
    return AddNode(element, slot);
  }

  Result<QuadPosition> AddNode(const Element& element, const Slot& slot) {
    const Node& node = *element.node();
    RETURN_IF_ERROR(CheckIndex(element, slot.graph));
    const MaybeTerm self = node.id ? Resource(node.id->iri) : NewBlank();
    ASSIGN_OR_RETURN(const QuadPosition link, Fill(slot, self));
    ASSIGN_OR_RETURN(const QuadPosition first, Describe(node, self, slot.graph));
    if (node.graph) RETURN_IF_ERROR(AddNodes(*node.graph, self));
    if (node.included) RETURN_IF_ERROR(AddNodes(*node.included, slot.graph));

    Credit(link, {element.source});
    if (self && self->is_iri()) Credit(link ? link : first, {node.id->source});
    if (provenance_ != nullptr && element.source != nullptr && !node.is_wrapper) {
      provenance_->Record(*element.source).node = self;
    }
    return link;
  }

  // Adds the node's types and properties, and returns the first quad of them.
  Result<QuadPosition> Describe(const Node& node, const MaybeTerm& self, const MaybeTerm& graph) {
    QuadPosition first;
    for (const Name& type : node.types) {
      ASSIGN_OR_RETURN(const QuadPosition quad, Fill({self, type_, graph}, Resource(type.iri)));
      if (!IsBlankLabel(type.iri)) Credit(quad, {type.source});
      if (!first) first = quad;
    }
    for (const Property& property : node.properties) {
      const MaybeTerm predicate = IsBlankLabel(property.iri) && !options_.generalized_rdf
                                      ? std::nullopt
                                      : Resource(property.iri);
      for (const Element& value : property.values) {
        ASSIGN_OR_RETURN(const QuadPosition quad,
                         AddElement(value, {self, predicate, graph, property.reverse}));
        if (!first) first = quad;
      }
    }
    return first;
  }

  Result<QuadPosition> AddLiteral(const Element& element, const Slot& slot) {
    const Literal& literal = *element.literal();
    std::optional<RdfLiteral> object = ToRdfLiteral(literal, options_.dialect);
    if (!object || !slot.is_open()) return std::nullopt;
    if (!literal.direction.empty()) {
      RETURN_IF_ERROR(AddDirection(literal.direction, slot.graph, object->term));
    }
    ASSIGN_OR_RETURN(const QuadPosition quad, Fill(slot, std::move(object->term)));
    if (element.source != nullptr && !object->lossy) {
      Credit(quad,
             {element.source, literal.value, literal.datatype.source, literal.language_source});
    }
    return quad;
  }

  Status AddDirection(const std::string& direction, const MaybeTerm& graph, Term& text) {
    if (options_.rdf_direction == RdfDirection::kOmit) return {};
    const std::string language = std::exchange(text.language, {});
    if (options_.rdf_direction == RdfDirection::kI18nDatatype) {
      text.datatype = fmt::format("{}{}_{}", kI18nNamespace, language, direction);
      return {};
    }
    const MaybeTerm compound = NewBlank();
    const auto add = [&](std::string_view name, const std::string& value) {
      return Fill({compound, Term::Iri(std::string(kRdfNamespace).append(name)), graph},
                  Term{Term::Kind::kLiteral, value});
    };
    RETURN_IF_ERROR(add("value", text.value));
    RETURN_IF_ERROR(add("direction", direction));
    if (!language.empty()) RETURN_IF_ERROR(add("language", language));
    text = *compound;
    return {};
  }

  Result<QuadPosition> AddList(const Element& element, const Slot& slot) {
    const List& list = *element.list();
    size_t left = list.items.size();
    // A list that nothing leads to has no cells, though the nodes in it are still described.
    const auto next_cell = [&]() -> MaybeTerm {
      if (!slot.is_open()) return std::nullopt;
      return left-- > 0 ? NewBlank() : Term::Iri(kRdfNil);
    };
    MaybeTerm cell = next_cell();
    ASSIGN_OR_RETURN(const QuadPosition head, Fill(slot, cell));
    Credit(head, {element.source, list.items_source});
    const MaybeTerm first = Term::Iri(kRdfFirst);
    const MaybeTerm rest = Term::Iri(kRdfRest);
    for (const Element& item : list.items) {
      RETURN_IF_ERROR(AddElement(item, {cell, first, slot.graph}));
      MaybeTerm next = next_cell();
      RETURN_IF_ERROR(Fill({cell, rest, slot.graph}, next));
      cell = std::move(next);
    }
    return head;
  }

  Result<QuadPosition> Fill(const Slot& slot, MaybeTerm term) {
    if (!slot.is_open() || !term) return std::nullopt;
    RETURN_IF_ERROR(budget_.Spend(sizeof(Quad) + slot.node->value.size() +
                                  slot.predicate->value.size() + slot.graph->value.size() +
                                  term->value.size()));
    dataset_.push_back({*slot.node, *slot.predicate, *std::move(term), *slot.graph});
    if (slot.reverse) std::swap(dataset_.back().subject, dataset_.back().object);
    const size_t position = index_.Add(dataset_.size() - 1);
    if (position != dataset_.size() - 1) dataset_.pop_back();
    return position;
  }

  void Credit(QuadPosition quad, std::initializer_list<const json::Value*> sources) {
    if (provenance_ == nullptr || !quad) return;
    for (const json::Value* source : sources) {
      if (source == nullptr) continue;
      std::vector<size_t>& quads = provenance_->Record(*source).quads;
      if (quads.empty() || quads.back() != *quad) quads.push_back(*quad);
    }
  }

  Status CheckIndex(const Element& element, const MaybeTerm& graph) {
    const std::optional<Name>& id = element.node()->id;
    if (!element.index || !id || !graph) return {};
    RETURN_IF_ERROR(budget_.Spend(graph->value.size()));
    const auto known = indexes_.try_emplace({graph->value, id->iri}, *element.index).first;
    if (known->second != *element.index) return SyntaxError("conflicting indexes", id->iri);
    return {};
  }

  MaybeTerm Resource(const std::string& id) {
    if (IsBlankLabel(id)) {
      const auto [found, is_new] = labels_.try_emplace(id);
      if (is_new) found->second = NewBlank().value;
      return Term::Blank(found->second);
    }
    const bool valid =
        options_.dialect == Dialect::kJsonLdJs ? IsAbsoluteIri(id) : IsWellFormedIri(id);
    return valid ? MaybeTerm(Term::Iri(id)) : std::nullopt;
  }

  Term NewBlank() { return Term::Blank("b" + std::to_string(blanks_++)); }

  const Options& options_;
  Budget& budget_;
  Provenance* const provenance_;
  const MaybeTerm type_ = Term::Iri(kRdfType);
  Dataset dataset_;
  QuadIndex index_{dataset_, kTypicalQuads};
  size_t blanks_ = 0;
  // Our label for each of the document's.
  StringMap<std::string> labels_;
  // By graph and node.
  std::map<std::pair<std::string, std::string_view>, std::string_view> indexes_;
};

}  // namespace

Result<Dataset> ToRdf(const json::Value& document, ContextLoader& loader, const Options& options,
                      Provenance* provenance) {
  Budget budget;
  ASSIGN_OR_RETURN(const Elements elements,
                   Expander(loader, options, budget, provenance).Run(document));
  return DatasetBuilder(options, budget, provenance).Run(elements);
}

}  // namespace vtr::jsonld
