#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/graphql/schema.h"
#include "lib/graphql/syntax.h"

namespace vtr::graphql {

// The type in prelude.graphql that holds __typename, __schema and __type.
inline constexpr std::string_view kMetaType = "__Meta";

// Whether the name is reserved for introspection.
inline bool IsReserved(std::string_view name) { return name.starts_with("__"); }

struct FieldDefinition {
  std::string_view name;
  Location location;
  std::optional<std::string> description;
  std::vector<InputValue> arguments;
  TypeRef type;
  Directives directives;
};

struct EnumValue {
  std::string_view name;
  Location location;
  std::optional<std::string> description;
  Directives directives;
};

// A named type. The lists that its kind does not have are empty.
struct Type {
  enum class Kind { kScalar, kObject, kInterface, kUnion, kEnum, kInputObject };

  Kind kind = Kind::kScalar;
  std::string_view name;
  Location location;
  std::optional<std::string> description;
  Directives directives;
  std::vector<FieldDefinition> fields;
  std::vector<TypeRef> interfaces;
  std::vector<TypeRef> members;
  std::vector<EnumValue> values;
  std::vector<InputValue> input_fields;

  bool built_in = false;
  ScalarParser parse;                       // May be empty.
  std::vector<const Type*> possible_types;  // For an object type, itself.

  bool is_leaf() const { return kind == Kind::kScalar || kind == Kind::kEnum; }
  bool is_abstract() const { return kind == Kind::kInterface || kind == Kind::kUnion; }
  bool is_composite() const { return kind == Kind::kObject || is_abstract(); }
  bool is_input() const { return !is_composite(); }
  bool is_custom_scalar() const { return kind == Kind::kScalar && !built_in; }

  // Whether `object` is one of the possible types.
  bool Includes(const Type& object) const;
};

// As __TypeKind and __DirectiveLocation spell it.
std::string_view KindName(Type::Kind kind);

struct DirectiveDefinition {
  std::string_view name;
  Location location;
  std::optional<std::string> description;
  std::vector<InputValue> arguments;
  bool repeatable = false;
  std::vector<std::string_view> locations;
  bool built_in = false;
};

// What a Schema holds. Its parts point at each other and into `sdl`, so it never moves.
struct TypeSystem {
  TypeSystem() = default;
  TypeSystem(const TypeSystem&) = delete;
  TypeSystem& operator=(const TypeSystem&) = delete;

  // These are null when absent.
  const Type* FindType(std::string_view name) const;
  const Type* Root(OperationKind kind) const { return roots[static_cast<size_t>(kind)].named; }
  // The implicit fields included.
  const FieldDefinition* FindField(const Type& parent, std::string_view name) const;

  std::string sdl;
  std::optional<std::string> description;
  Directives schema_directives;
  std::array<TypeRef, 3> roots;  // By OperationKind.
  std::vector<Type> types;
  std::vector<DirectiveDefinition> directives;
  NameMap<const Type*> visible;  // All but the meta type and the built-in scalars that are unused.
  const Type* meta = nullptr;
};

}  // namespace vtr::graphql
