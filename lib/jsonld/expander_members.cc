#include <algorithm>

#include "lib/jsonld/expander.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

bool AreAllNodes(const Elements& elements) {
  return std::ranges::all_of(elements, [](const Element& item) { return item.node() != nullptr; });
}

// Keeps the value of @value, @language, @direction or @index.
Status KeepPlainKeyword(std::string_view keyword, const json::Member& member, ObjectDraft& draft) {
  const auto& [key, value] = member;
  if (keyword == "@value") {
    draft.value = &value;
  } else if (keyword == "@language") {
    if (!value.is_string()) return SyntaxError("invalid language-tagged string", key);
    draft.language = &value;
  } else if (keyword == "@direction") {
    if (!IsOneOf(value.string(), {"ltr", "rtl"})) return SyntaxError("invalid base direction", key);
    draft.direction = &value;
  } else if (keyword == "@index") {
    if (!value.is_string()) return SyntaxError("invalid @index value", key);
    draft.index = &value;
  }
  return {};
}

}  // namespace

Status Expander::AddMembers(const json::Value& object, const Place& place, ObjectDraft& draft) {
  for (const json::Member& member : object.object()) {
    if (IsOmitted(member.value)) continue;
    Meaning key = place.context->ExpandTerm(member.key);
    RETURN_IF_ERROR(budget_.Spend(sizeof(Trace) + 2 * key.iri.size()));
    const std::string_view keyword =
        key.iri.starts_with('@') ? place.context->KeywordOf(member.key) : std::string_view();
    if (keyword.empty() && !IsIriOrBlankLabel(key.iri)) continue;

    if (provenance_ != nullptr) {
      const TermDefinition* term = place.context->Find(member.key);
      Trace& trace = provenance_->Record(member.value);
      trace.key_iri = key.iri;
      trace.key_built_in = key.authority == Authority::kBuiltIn;
      trace.key_reversed = (term != nullptr && term->reverse) != (place.role == Role::kReverseMap);
    }
    if (keyword.empty()) {
      RETURN_IF_ERROR(AddProperty(std::move(key.iri), member, place, draft.node));
    } else if (keyword != "@context") {
      RETURN_IF_ERROR(AddKeyword(keyword, member, place, draft));
    }
  }
  return {};
}

Status Expander::AddKeyword(std::string_view keyword, const json::Member& member,
                            const Place& place, ObjectDraft& draft) {
  const json::Value& value = member.value;
  if (place.role == Role::kReverseMap) return SyntaxError("invalid reverse property map", keyword);
  if (keyword == "@nest") return AddNested(member, place, draft);
  if (options_.json_ld_1_0 && IsOneOf(keyword, {"@direction", "@included"})) return {};
  if (options_.dialect == Dialect::kJsonLdJs && keyword == "@language" && value.is_null())
    return {};
  RETURN_IF_ERROR(draft.Declare(keyword, options_.json_ld_1_0));

  if (keyword == "@type") return AddTypes(value, place, draft);
  if (keyword == "@included") return AddIncluded(value, place, draft.node);
  if (keyword == "@reverse") return AddReversed(value, place, draft.node);
  if (keyword == "@id") {
    if (!value.is_string()) return SyntaxError("invalid @id value", member.key);
    ASSIGN_OR_RETURN(draft.node.id, ExpandId(value.string(), *place.context, &value));
  } else if (keyword == "@graph") {
    RETURN_IF_ERROR(ExpandValue(value, {.context = place.context, .role = Role::kFree},
                                draft.node.graph.emplace()));
  } else if (keyword == "@list") {
    draft.list = List{.items_source = value.is_array() ? &value : nullptr};
    RETURN_IF_ERROR(
        ExpandValue(value, {.context = place.context, .property = place.property, .in_list = true},
                    draft.list->items));
  } else if (keyword == "@set") {
    ASSIGN_OR_RETURN(draft.set_shape, ExpandValue(value, place, draft.set.emplace()));
  }
  return KeepPlainKeyword(keyword, member, draft);
}

Status Expander::AddTypes(const json::Value& types, const Place& place, ObjectDraft& draft) {
  if (types.is_null() || !std::ranges::all_of(types.elements(), &json::Value::is_string)) {
    return Fail(Code::kInvalid, "invalid type value: neither a string nor an array of strings");
  }
  draft.types_are_array = types.is_array() || !draft.node.types.empty();
  for (const json::Value& type : types.elements()) {
    ASSIGN_OR_RETURN(Name name, ExpandType(type.string(), *place.type_context, &type));
    draft.node.types.push_back(std::move(name));
  }
  return {};
}

Status Expander::AddIncluded(const json::Value& included, const Place& place, Node& node) {
  Elements nodes;
  RETURN_IF_ERROR(ExpandValue(included, {.context = place.context}, nodes));
  if (!AreAllNodes(nodes)) return Fail(Code::kInvalid, "invalid @included value: not a node");
  if (!node.included) node.included.emplace();
  std::ranges::move(nodes, std::back_inserter(*node.included));
  return {};
}

Status Expander::AddReversed(const json::Value& map, const Place& place, Node& node) {
  if (!map.is_object()) return Fail(Code::kInvalid, "invalid @reverse value: not an object");
  // Having no keywords, the map expands to one node.
  Elements expanded;
  RETURN_IF_ERROR(
      ExpandValue(map, {.context = place.context, .role = Role::kReverseMap}, expanded));
  for (Property& property : expanded[0].node()->properties) {
    property.reverse = !property.reverse;
    if (!AreAllNodes(property.values)) {
      return SyntaxError("invalid reverse property value", property.iri);
    }
    node.properties.push_back(std::move(property));
  }
  return {};
}

Status Expander::AddNested(const json::Member& member, Place place, ObjectDraft& draft) {
  if (member.value.is_null()) return SyntaxError("invalid @nest value", member.key);
  // jsonld.js ignores the scoped context of a term for @nest.
  if (options_.dialect == Dialect::kSpecification) {
    ASSIGN_OR_RETURN(place.context,
                     contexts_.WithProperty(place.context, place.context->Find(member.key)));
  }
  const auto is_value = [&](const json::Member& inner) {
    return place.context->KeywordOf(inner.key) == "@value";
  };
  for (const json::Value& nested : member.value.elements()) {
    if (!nested.is_object() || std::ranges::any_of(nested.object(), is_value)) {
      return SyntaxError("invalid @nest value", member.key);
    }
    RETURN_IF_ERROR(AddMembers(nested, place, draft));
  }
  return {};
}

Status Expander::AddProperty(std::string iri, const json::Member& member, const Place& place,
                             Node& node) {
  const TermDefinition* term = place.context->Find(member.key);
  Property property{std::move(iri), term != nullptr && term->reverse};
  ASSIGN_OR_RETURN(const Shape shape,
                   term != nullptr
                       ? ExpandContainer(member.value, *term, *place.context, property.values)
                       : ExpandValue(member.value, {place.context, member.key}, property.values));
  if (shape == Shape::kNothing) return {};
  if (property.reverse && !AreAllNodes(property.values)) {
    return SyntaxError("invalid reverse property value", member.key);
  }
  node.properties.push_back(std::move(property));
  return {};
}

}  // namespace vtr::jsonld
