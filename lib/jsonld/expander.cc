#include "lib/jsonld/expander.h"

#include <algorithm>

#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

// A context that does not propagate still reaches values and plain references.
bool IsValueOrReference(const json::Object& object, const ActiveContext& context) {
  return std::ranges::any_of(object, [&](const json::Member& member) {
    const std::string_view keyword = context.KeywordOf(member.key);
    return keyword == "@value" || (keyword == "@id" && object.size() == 1);
  });
}

}  // namespace

Result<Elements> Expander::Run(const json::Value& document) {
  const ActiveContext* context = contexts_.initial();
  if (options_.context != nullptr) {
    ASSIGN_OR_RETURN(context, contexts_.WithLocal(context, *options_.context));
  }
  Elements top;
  ASSIGN_OR_RETURN(const Shape shape,
                   ExpandValue(document, {.context = context, .role = Role::kFree}, top));
  // A lone @graph is the default graph.
  if (shape == Shape::kOne && top[0].is_graph() && !top[0].node()->id && !top[0].index) {
    return *std::move(top[0].node()->graph);
  }
  return top;
}

Result<Shape> Expander::ExpandValue(const json::Value& value, const Place& place, Elements& out) {
  RETURN_IF_ERROR(budget_.Spend(sizeof(Element) + place.property.size()));
  if (value.is_array()) return ExpandArray(value, place, out);
  if (value.is_object()) return ExpandObject(value, place, out);
  if (value.is_null() || place.role == Role::kFree) return Shape::kNothing;
  ASSIGN_OR_RETURN(const ActiveContext* context,
                   contexts_.WithProperty(place.context, place.context->Find(place.property)));
  ASSIGN_OR_RETURN(Element element, ExpandScalar(value, *context, place.property, &value));
  out.push_back(std::move(element));
  return Shape::kOne;
}

Result<Shape> Expander::ExpandArray(const json::Value& array, Place place, Elements& out) {
  const TermDefinition* term = place.context->Find(place.property);
  const bool is_list = place.in_list || (term != nullptr && term->container.list);
  place.in_list = false;
  for (const json::Value& item : array.array()) {
    if (!is_list) {
      RETURN_IF_ERROR(ExpandValue(item, place, out));
      continue;
    }
    Elements items;
    ASSIGN_OR_RETURN(const Shape shape, ExpandValue(item, place, items));
    if (shape == Shape::kOne) out.push_back(std::move(items[0]));
    if (shape == Shape::kMany) out.push_back({List{std::move(items), &item}});
  }
  return Shape::kMany;
}

Result<Shape> Expander::ExpandObject(const json::Value& object, const Place& place, Elements& out) {
  ASSIGN_OR_RETURN(const Place inside, Enter(object, place));
  ObjectDraft draft;
  draft.node.properties.reserve(object.object().size());
  RETURN_IF_ERROR(AddMembers(object, inside, draft));
  ASSIGN_OR_RETURN(const Shape shape, std::move(draft).Finish(object, out));
  if (shape == Shape::kOne && place.role == Role::kFree && out.back().is_free_floating()) {
    out.pop_back();
    return Shape::kNothing;
  }
  return shape;
}

Result<Element> Expander::ExpandScalar(const json::Value& scalar, const ActiveContext& context,
                                       std::string_view property, const json::Value* source) {
  const TermDefinition* term = context.Find(property);
  const std::string_view type = term != nullptr ? term->type : std::string_view();
  if (scalar.is_string() && (type == "@id" || type == "@vocab")) {
    ASSIGN_OR_RETURN(Name id, type == "@id" ? ExpandId(scalar.string(), context, source)
                                            : ExpandType(scalar.string(), context, source));
    return Element{Node{.id = std::move(id)}};
  }
  Literal literal{.value = &scalar};
  if (!type.empty() && !IsOneOf(type, {"@id", "@vocab", "@none"})) {
    literal.datatype.iri = type;
  } else if (scalar.is_string()) {
    literal.language = term != nullptr && term->language ? *term->language : context.language;
    literal.direction = term != nullptr && term->direction ? *term->direction : context.direction;
  }
  RETURN_IF_ERROR(budget_.Spend(type.size() + literal.language.size()));
  return Element{std::move(literal), source};
}

// Applies in turn the contexts of the object's property, of the object itself, and of its types.
Result<Expander::Place> Expander::Enter(const json::Value& object, const Place& place) {
  const ActiveContext* context = place.context;
  const TermDefinition* property = context->Find(place.property);
  if (context->previous && !place.in_map && !IsValueOrReference(object.object(), *context)) {
    context = context->previous.get();
  }
  ASSIGN_OR_RETURN(context, contexts_.WithProperty(context, property));
  if (const json::Value* local = object.Find("@context"); local != nullptr && !IsOmitted(*local)) {
    ASSIGN_OR_RETURN(context, contexts_.WithLocal(context, *local));
  }
  Place inside{.property = place.property, .role = place.role, .type_context = context};
  ASSIGN_OR_RETURN(inside.context, ApplyTypes(object, context));
  return inside;
}

Result<const ActiveContext*> Expander::ApplyTypes(const json::Value& object,
                                                  const ActiveContext* context) {
  struct ScopedType {
    std::string_view key;
    const TermDefinition* term;
  };
  absl::InlinedVector<ScopedType, 4> types;
  for (const auto& [key, value] : object.object()) {
    if (context->KeywordOf(key) != "@type" || IsOmitted(value)) continue;
    for (const json::Value& type : value.elements()) {
      const TermDefinition* term = context->Find(type.string());
      if (term == nullptr || !term->scoped) continue;
      RETURN_IF_ERROR(budget_.Spend(sizeof(Element) + key.size()));
      types.push_back({key, term});
    }
  }
  std::ranges::sort(types, {}, [](const ScopedType& type) {
    return std::pair<std::string_view, std::string_view>(type.key, type.term->term);
  });
  for (const ScopedType& type : types) {
    ASSIGN_OR_RETURN(context, contexts_.WithType(context, type.term));
  }
  return context;
}

Result<Name> Expander::ExpandId(std::string_view text, const ActiveContext& context,
                                const json::Value* source) {
  Meaning meaning = context.ExpandReference(text);
  RETURN_IF_ERROR(budget_.Spend(meaning.iri.size() + context.base.size()));
  return Name{std::move(meaning.iri), source};
}

Result<Name> Expander::ExpandType(std::string_view text, const ActiveContext& context,
                                  const json::Value* source) {
  Meaning meaning = context.ExpandTermOrReference(text);
  RETURN_IF_ERROR(budget_.Spend(sizeof(Trace) + meaning.iri.size() + context.base.size()));
  if (provenance_ != nullptr && source != nullptr) {
    provenance_->Record(*source).value_built_in = meaning.authority == Authority::kBuiltIn;
  }
  return Name{std::move(meaning.iri), source};
}

bool Expander::IsOmitted(const json::Value& value) const {
  return std::ranges::find(options_.omit, &value) != options_.omit.end();
}

}  // namespace vtr::jsonld
