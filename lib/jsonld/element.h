#pragma once

#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "lib/json/value.h"

// A document in expanded form. Each `source` is the value of the input that a part stands for, or
// null for a part that is only implied, as by the key of a map.
namespace vtr::jsonld {

struct Element;
using Elements = std::vector<Element>;

// An @id or a @type.
struct Name {
  std::string iri;  // Or a blank node label, a relative IRI or kNullIri.
  const json::Value* source = nullptr;
};

struct Property {
  std::string iri;
  bool reverse = false;
  Elements values;
};

struct Node {
  // Nothing is said of it but, perhaps, its id and its graph.
  bool is_bare() const { return types.empty() && properties.empty() && !included; }

  std::optional<Name> id;
  std::vector<Name> types;
  std::vector<Property> properties;  // An IRI may come more than once.
  std::optional<Elements> graph;
  std::optional<Elements> included;
  // Made by a graph container, and has the source of the node in its graph.
  bool is_wrapper = false;
};

struct Literal {
  const json::Value* value = nullptr;  // In the input, or `owned`.
  Name datatype;                       // Empty, an IRI or "@json".
  std::string language;
  const json::Value* language_source = nullptr;
  std::string direction;
  std::unique_ptr<const json::Value> owned;
};

struct List {
  Elements items;
  const json::Value* items_source = nullptr;
};

struct Element {
  Node* node() { return std::get_if<Node>(&content); }
  const Node* node() const { return std::get_if<Node>(&content); }
  const Literal* literal() const { return std::get_if<Literal>(&content); }
  const List* list() const { return std::get_if<List>(&content); }

  // Outside a property, it states nothing.
  bool is_free_floating() const {
    return node() == nullptr || (node()->is_bare() && !node()->graph && !index);
  }
  bool is_graph() const { return node() != nullptr && node()->graph && node()->is_bare(); }

  std::variant<Node, Literal, List> content;
  const json::Value* source = nullptr;
  std::optional<std::string> index;
};

}  // namespace vtr::jsonld
