#include "lib/graphql/sdl.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "lib/graphql/parser.h"

namespace vtr::graphql {
namespace {

using Description = std::optional<std::string>;

template <typename T>
void MoveToEnd(std::vector<T> from, std::vector<T>& to) {
  std::ranges::move(from, std::back_inserter(to));
}

Description ParseDescription(Lexer& lexer) {
  if (lexer.token().kind != Token::Kind::kString) return std::nullopt;
  return lexer.Take().value;
}

InputValue ParseDescribedInput(Lexer& lexer) {
  Description description = ParseDescription(lexer);
  InputValue input = ParseInputValue(lexer);
  input.description = std::move(description);
  return input;
}

// Starts a definition with its description, place and name.
template <typename Definition>
Definition ParseHeading(Lexer& lexer, Description description) {
  Definition definition;
  definition.description = std::move(description);
  definition.location = lexer.location();
  definition.name = lexer.ExpectName();
  return definition;
}

FieldDefinition ParseFieldDefinition(Lexer& lexer) {
  auto field = ParseHeading<FieldDefinition>(lexer, ParseDescription(lexer));
  field.arguments = ParseOptionalList(lexer, "(", ")", ParseDescribedInput);
  lexer.Expect(":");
  field.type = ParseTypeRef(lexer);
  field.directives = ParseDirectives(lexer, Variables::kForbidden);
  return field;
}

EnumValue ParseEnumValue(Lexer& lexer) {
  Description description = ParseDescription(lexer);
  if (lexer.At("true") || lexer.At("false") || lexer.At("null")) lexer.Unexpected("an enum value");
  auto value = ParseHeading<EnumValue>(lexer, std::move(description));
  value.directives = ParseDirectives(lexer, Variables::kForbidden);
  return value;
}

TypeRef ParseNamedType(Lexer& lexer) {
  const Location location = lexer.location();
  return {lexer.ExpectName(), location};
}

// The separator may also lead.
std::vector<TypeRef> ParseNames(Lexer& lexer, std::string_view separator) {
  std::vector<TypeRef> names;
  lexer.Skip(separator);
  do {
    names.push_back(ParseNamedType(lexer));
  } while (lexer.Skip(separator));
  return names;
}

Type::Kind ParseTypeKeyword(Lexer& lexer) {
  if (lexer.Skip("type")) return Type::Kind::kObject;
  if (lexer.Skip("interface")) return Type::Kind::kInterface;
  if (lexer.Skip("union")) return Type::Kind::kUnion;
  if (lexer.Skip("enum")) return Type::Kind::kEnum;
  if (lexer.Skip("input")) return Type::Kind::kInputObject;
  if (!lexer.Skip("scalar")) lexer.Unexpected("a definition");
  return Type::Kind::kScalar;
}

Type ParseType(Lexer& lexer, Description description) {
  const Type::Kind kind = ParseTypeKeyword(lexer);
  auto type = ParseHeading<Type>(lexer, std::move(description));
  type.kind = kind;
  const bool has_fields = kind == Type::Kind::kObject || kind == Type::Kind::kInterface;
  if (has_fields && lexer.Skip("implements")) type.interfaces = ParseNames(lexer, "&");
  type.directives = ParseDirectives(lexer, Variables::kForbidden);
  if (has_fields) {
    type.fields = ParseOptionalList(lexer, "{", "}", ParseFieldDefinition);
  } else if (kind == Type::Kind::kEnum) {
    type.values = ParseOptionalList(lexer, "{", "}", ParseEnumValue);
  } else if (kind == Type::Kind::kInputObject) {
    type.input_fields = ParseOptionalList(lexer, "{", "}", ParseDescribedInput);
  } else if (kind == Type::Kind::kUnion && lexer.Skip("=")) {
    type.members = ParseNames(lexer, "|");
  }
  return type;
}

DirectiveDefinition ParseDirectiveDefinition(Lexer& lexer, Description description) {
  lexer.Expect("@");
  auto directive = ParseHeading<DirectiveDefinition>(lexer, std::move(description));
  directive.arguments = ParseOptionalList(lexer, "(", ")", ParseDescribedInput);
  directive.repeatable = lexer.Skip("repeatable");
  lexer.Expect("on");
  for (const TypeRef& place : ParseNames(lexer, "|")) directive.locations.push_back(place.name);
  return directive;
}

// What follows "schema" or "extend schema".
void ParseRoots(Lexer& lexer, TypeSystem& system) {
  MoveToEnd(ParseDirectives(lexer, Variables::kForbidden), system.schema_directives);
  if (!lexer.Skip("{")) return;
  do {
    const auto kind = OperationKindOf(lexer.token().text);
    if (!kind) return lexer.Unexpected("a kind of operation");
    TypeRef& root = system.roots[static_cast<size_t>(*kind)];
    if (!root.name.empty()) return lexer.Unexpected("each kind of operation once");
    lexer.Take();
    lexer.Expect(":");
    root = ParseNamedType(lexer);
  } while (lexer.Before("}"));
}

void Extend(Type extension, TypeSystem& system, Review& review) {
  const auto type = std::ranges::find(system.types, extension.name, &Type::name);
  if (type == system.types.end() || type->kind != extension.kind || type->built_in) {
    return review.Violation("3.4.3", {extension.location}, "There is no {} \"{}\" to extend.",
                            KindName(extension.kind), extension.name);
  }
  MoveToEnd(std::move(extension.directives), type->directives);
  MoveToEnd(std::move(extension.fields), type->fields);
  MoveToEnd(std::move(extension.interfaces), type->interfaces);
  MoveToEnd(std::move(extension.members), type->members);
  MoveToEnd(std::move(extension.values), type->values);
  MoveToEnd(std::move(extension.input_fields), type->input_fields);
}

}  // namespace

void ParseSdl(std::string_view text, TypeSystem& system, Review& review) {
  Lexer lexer(text, review);
  std::vector<Type> extensions;
  do {
    Description description = ParseDescription(lexer);
    const bool extends = !description && lexer.Skip("extend");
    if (lexer.Skip("schema")) {
      if (!extends) system.description = std::move(description);
      ParseRoots(lexer, system);
    } else if (!extends && lexer.Skip("directive")) {
      system.directives.push_back(ParseDirectiveDefinition(lexer, std::move(description)));
    } else {
      (extends ? extensions : system.types).push_back(ParseType(lexer, std::move(description)));
    }
  } while (!lexer.AtEnd());
  for (Type& extension : extensions) Extend(std::move(extension), system, review);
}

}  // namespace vtr::graphql
