#include <utility>

#include "lib/base/text.h"
#include "lib/jsonld/expander.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

void WrapInGraph(Element& element) {
  // Anything but a node leaves the graph empty, so the graph does not stand for it.
  const json::Value* source = element.node() != nullptr ? element.source : nullptr;
  Node wrapper{.is_wrapper = true};
  wrapper.graph.emplace().push_back(std::move(element));
  element = {std::move(wrapper), source};
}

}  // namespace

Result<Shape> Expander::ExpandContainer(const json::Value& value, const TermDefinition& term,
                                        const ActiveContext& context, Elements& out) {
  ASSIGN_OR_RETURN(const Shape shape, ExpandContents(value, term, context, out));
  if (shape == Shape::kNothing) return shape;
  const Container& container = term.container;
  if (container.list && (shape == Shape::kMany || out[0].list() == nullptr)) {
    List list{std::exchange(out, {}), value.is_array() && term.type != "@json" ? &value : nullptr};
    out.push_back({std::move(list)});
  }
  if (container.graph && !container.id && !container.index) {
    if (options_.dialect == Dialect::kJsonLdJs) {
      // Where the specification would have an empty graph.
      std::erase_if(out, [](const Element& element) { return element.is_free_floating(); });
      if (out.empty()) return Shape::kNothing;
    }
    RETURN_IF_ERROR(budget_.Spend(out.size() * sizeof(Element)));
    for (Element& element : out) WrapInGraph(element);
  }
  return shape;
}

Result<Shape> Expander::ExpandContents(const json::Value& value, const TermDefinition& term,
                                       const ActiveContext& context, Elements& out) {
  if (term.type == "@json") {
    out.push_back({Literal{.value = &value, .datatype = {"@json"}}, &value});
    return Shape::kOne;
  }
  const Container& container = term.container;
  if (value.is_object() && container.language) {
    RETURN_IF_ERROR(ExpandLanguageMap(value, term, context, out));
    return Shape::kMany;
  }
  if (value.is_object() && (container.index || container.id || container.type)) {
    for (const json::Member& entry : value.object()) {
      RETURN_IF_ERROR(ExpandMapEntry(entry, term, context, out));
    }
    return Shape::kMany;
  }
  return ExpandValue(value, {&context, term.term}, out);
}

Status Expander::ExpandLanguageMap(const json::Value& map, const TermDefinition& term,
                                   const ActiveContext& context, Elements& out) {
  for (const auto& [key, texts] : map.object()) {
    const std::string language = context.KeywordOf(key) == "@none" ? "" : LowerAscii(key);
    for (const json::Value& text : texts.elements()) {
      if (text.is_null()) continue;
      if (!text.is_string()) return SyntaxError("invalid language map value", key);
      RETURN_IF_ERROR(budget_.Spend(sizeof(Element) + language.size()));
      out.push_back({Literal{.value = &text,
                             .language = language,
                             .direction = term.direction.value_or(context.direction)},
                     &text});
    }
  }
  return {};
}

Status Expander::ExpandMapEntry(const json::Member& entry, const TermDefinition& term,
                                const ActiveContext& context, Elements& out) {
  Place place{.context = &context, .property = term.term, .in_map = true};
  if (term.container.type) {
    if (context.previous) place.context = context.previous.get();
    ASSIGN_OR_RETURN(place.context,
                     contexts_.WithType(place.context, place.context->Find(entry.key)));
  }
  const size_t first = out.size();
  RETURN_IF_ERROR(ExpandValue(entry.value, place, out));
  const bool has_key = context.KeywordOf(entry.key) != "@none";
  for (Element& element : std::span(out).subspan(first)) {
    RETURN_IF_ERROR(budget_.Spend(sizeof(Element) + entry.key.size() + term.index.size()));
    if (term.container.graph && !element.is_graph()) WrapInGraph(element);
    if (has_key) RETURN_IF_ERROR(ApplyMapKey(entry.key, term, context, element));
  }
  return {};
}

// The key of a map is the index, id, type or some property of the values under it.
Status Expander::ApplyMapKey(const std::string& key, const TermDefinition& term,
                             const ActiveContext& context, Element& element) {
  if (term.container.index && term.index.empty()) {
    if (!element.index) element.index = key;
    return {};
  }
  Node* node = element.node();
  if (node == nullptr) return SyntaxError("invalid value object", key);
  if (term.container.id) {
    if (node->id) return {};
    ASSIGN_OR_RETURN(node->id, ExpandId(key, context, nullptr));
  } else if (term.container.type) {
    ASSIGN_OR_RETURN(Name type, ExpandType(key, context, nullptr));
    node->types.insert(node->types.begin(), std::move(type));
  } else {
    Property property{context.ExpandTerm(term.index).iri};
    if (!IsIriOrBlankLabel(property.iri)) return SyntaxError("invalid term definition", term.term);
    RETURN_IF_ERROR(budget_.Spend(property.iri.size()));
    auto text = std::make_unique<const json::Value>(key);
    ASSIGN_OR_RETURN(Element value, ExpandScalar(*text, context, term.index, nullptr));
    if (auto* literal = std::get_if<Literal>(&value.content)) literal->owned = std::move(text);
    property.values.push_back(std::move(value));
    node->properties.insert(node->properties.begin(), std::move(property));
  }
  return {};
}

}  // namespace vtr::jsonld
