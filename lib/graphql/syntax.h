#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/containers.h"
#include "lib/graphql/error.h"
#include "lib/graphql/operation.h"

// Documents as they are written. Names point into the text.
namespace vtr::graphql {

struct Type;

template <typename T>
using NameMap = absl::flat_hash_map<std::string_view, T, StringHash>;
using NameSet = absl::flat_hash_set<std::string_view, StringHash>;

// The first item of that name, or null.
template <typename T>
const T* FindNamed(const std::vector<T>& items, std::string_view name) {
  for (const T& item : items) {
    if (item.name == name) return &item;
  }
  return nullptr;
}

// A named type inside any lists and non-null marks.
struct TypeRef {
  static constexpr uint32_t kMostLists = 31;

  std::string_view name;
  Location location;
  const Type* named = nullptr;  // Null until the name has been looked up.
  uint32_t lists = 0;
  uint32_t non_null_bits = 0;  // The lowest is for the outermost level.

  bool non_null() const { return (non_null_bits & 1U) != 0; }
  bool is_list() const { return lists > 0; }
  TypeRef nullable() const { return {name, location, named, lists, non_null_bits & ~1U}; }
  TypeRef item() const { return {name, location, named, lists - 1, non_null_bits >> 1U}; }
};

struct Argument;

struct Literal {
  enum class Kind { kVariable, kInt, kFloat, kString, kBoolean, kNull, kEnum, kList, kObject };

  Kind kind = Kind::kNull;
  Location location;
  std::string text;  // As written, but a string is decoded and a variable has no "$".
  std::vector<Literal> items;
  std::vector<Argument> fields;
};

// Also a field of an object literal.
struct Argument {
  std::string_view name;
  Location location;
  Literal value;
};

struct Directive {
  std::string_view name;
  Location location;
  std::vector<Argument> arguments;
};
using Directives = std::vector<Directive>;

// The definition of a variable, of an argument or of an input type's field.
struct InputValue {
  std::string_view name;
  Location location;
  std::optional<std::string> description;
  TypeRef type;
  std::optional<Literal> default_value;
  Directives directives;

  bool required() const { return type.non_null() && !default_value; }
};

struct Selection {
  enum class Kind { kField, kSpread, kInlineFragment };

  Kind kind = Kind::kField;
  Location location;
  // A field's name, a spread fragment's, or an inline fragment's type condition if it has one.
  std::string_view name;
  std::string_view response_key;
  std::vector<Argument> arguments;
  Directives directives;
  std::vector<Selection> selections;
};
using Selections = std::vector<Selection>;

struct OperationDefinition {
  OperationKind kind = OperationKind::kQuery;
  std::string_view name;  // Empty if anonymous.
  Location location;
  std::vector<InputValue> variables;
  Directives directives;
  Selections selections;
};

struct Fragment {
  std::string_view name;
  Location location;
  std::string_view condition;
  Directives directives;
  Selections selections;
};

struct Document {
  std::vector<OperationDefinition> operations;
  std::vector<Fragment> fragments;
  NameMap<size_t> fragment_index;  // Of the first of each name.

  // Null when absent.
  const Fragment* FindFragment(std::string_view name) const;
};

// "query", "mutation" or "subscription".
std::string_view Keyword(OperationKind kind);
std::optional<OperationKind> OperationKindOf(std::string_view keyword);

std::string Print(const TypeRef& type);
std::string Print(const Literal& literal);
// In order of name, so that equal sets of arguments print alike.
std::string Print(const std::vector<Argument>& arguments);

}  // namespace vtr::graphql
