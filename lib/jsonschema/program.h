#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lib/base/containers.h"
#include "lib/jsonschema/pattern.h"

// A compiled schema: a graph with one node for each subschema, and one rule for each keyword or
// group of keywords that work together. Pointers lead into the same Program, and are null where a
// keyword is absent.
namespace vtr::jsonschema {

struct Node;
using Nodes = std::vector<const Node*>;

namespace rule {

struct Never {};
struct Type {
  std::vector<std::string> names;
};
// "enum" and "const".
struct Among {
  std::string_view keyword;
  StringSet canonical_texts;
  std::string shown;
};
struct Bound {
  std::string_view keyword;
  bool is_upper;
  bool is_exclusive;
  double limit;
};
struct MultipleOf {
  double divisor;
};
struct Size {
  enum Unit { kCharacters, kItems, kProperties };
  std::string_view keyword;
  Unit unit;
  bool is_upper;
  size_t limit;
};
struct Matches {
  const Pattern* pattern;
};
struct UniqueItems {};
// "required", and with a trigger, one entry of "dependentRequired".
struct Required {
  std::vector<std::string> names;
  std::optional<std::string> trigger;
};

struct Reference {
  const Node* target;
  std::string dynamic_anchor;  // If set, the outermost scope with this anchor overrides `target`.
};
struct AllOf {
  Nodes branches;
};
struct AnyOf {
  Nodes branches;
};
struct OneOf {
  Nodes branches;
};
struct Not {
  const Node* schema;
};
struct Conditional {
  const Node* condition;
  const Node* then;
  const Node* otherwise;
};
struct DependentSchema {
  std::string trigger;
  const Node* schema;
};

struct Items {
  Nodes prefix;
  const Node* rest;
};
struct Contains {
  const Node* schema;
  size_t least;
  size_t most;
};
struct Properties {
  StringMap<const Node*> named;
  std::vector<std::pair<const Pattern*, const Node*>> patterned;
  const Node* rest;
};
struct PropertyNames {
  const Node* schema;
};
struct Unevaluated {
  const Node* items;
  const Node* properties;
};

}  // namespace rule

// Assertions look at the value alone; applicators apply other nodes to it or to its parts.
using Assertion = std::variant<rule::Never, rule::Type, rule::Among, rule::Bound, rule::MultipleOf,
                               rule::Size, rule::Matches, rule::UniqueItems, rule::Required>;
using Applicator =
    std::variant<rule::Reference, rule::AllOf, rule::AnyOf, rule::OneOf, rule::Not,
                 rule::Conditional, rule::DependentSchema, rule::Items, rule::Contains,
                 rule::Properties, rule::PropertyNames, rule::Unevaluated>;

// The dynamic anchors of one schema resource.
using Scope = StringMap<const Node*>;

struct Node {
  std::vector<Assertion> assertions;
  std::vector<Applicator> applicators;  // Unevaluated comes last.
  const Scope* scope = nullptr;
};

struct Program {
  std::deque<Node> nodes;  // The root first.
  std::deque<Scope> scopes;
  std::map<std::string, Pattern> patterns;
};

}  // namespace vtr::jsonschema
