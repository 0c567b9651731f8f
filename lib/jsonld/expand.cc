#include "lib/jsonld/expand.h"

#include <map>

#include "lib/jsonld/expander.h"
#include "lib/jsonld/syntax.h"

namespace vtr::jsonld {
namespace {

json::Array ToJson(const Elements& elements);

json::Value ToJson(const Name& name) { return name.iri == kNullIri ? json::Value() : name.iri; }

// The properties of one direction, each IRI once.
json::Object PropertiesToJson(const Node& node, bool reverse) {
  std::map<std::string_view, json::Array> merged;
  for (const Property& property : node.properties) {
    if (property.reverse != reverse) continue;
    json::Array& values = merged[property.iri];
    for (json::Value& value : ToJson(property.values)) values.push_back(std::move(value));
  }
  json::Object object;
  for (auto& [iri, values] : merged) object.Append(std::string(iri), std::move(values));
  return object;
}

json::Object ToJson(const Node& node) {
  json::Object object = PropertiesToJson(node, false);
  if (node.id) object.Append("@id", ToJson(*node.id));
  if (!node.types.empty()) {
    json::Array types;
    for (const Name& type : node.types) types.push_back(ToJson(type));
    object.Append("@type", std::move(types));
  }
  if (json::Object reversed = PropertiesToJson(node, true); !reversed.empty()) {
    object.Append("@reverse", std::move(reversed));
  }
  if (node.graph) object.Append("@graph", ToJson(*node.graph));
  if (node.included) object.Append("@included", ToJson(*node.included));
  return object;
}

json::Object ToJson(const Literal& literal) {
  json::Object object{{"@value", *literal.value}};
  if (!literal.datatype.iri.empty()) object.Append("@type", literal.datatype.iri);
  if (!literal.language.empty()) object.Append("@language", literal.language);
  if (!literal.direction.empty()) object.Append("@direction", literal.direction);
  return object;
}

json::Object ToJson(const List& list) {
  json::Object object;
  object.Append("@list", ToJson(list.items));
  return object;
}

json::Array ToJson(const Elements& elements) {
  json::Array array;
  for (const Element& element : elements) {
    json::Object object =
        std::visit([](const auto& content) { return ToJson(content); }, element.content);
    if (element.index) object.Append("@index", *element.index);
    array.emplace_back(std::move(object));
  }
  return array;
}

}  // namespace

Result<json::Value> Expand(const json::Value& document, ContextLoader& loader,
                           const Options& options) {
  Budget budget;
  ASSIGN_OR_RETURN(const Elements elements,
                   Expander(loader, options, budget, nullptr).Run(document));
  return ToJson(elements);
}

}  // namespace vtr::jsonld
