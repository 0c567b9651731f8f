#include "lib/graphql/parser.h"

#include <algorithm>
#include <utility>

namespace vtr::graphql {
namespace {

Argument ParseArgument(Lexer& lexer, Variables variables);

Literal::Kind KindOfName(std::string_view name) {
  if (name == "true" || name == "false") return Literal::Kind::kBoolean;
  return name == "null" ? Literal::Kind::kNull : Literal::Kind::kEnum;
}

Literal ParseLeafLiteral(Lexer& lexer) {
  if (lexer.AtEnd() || lexer.token().kind == Token::Kind::kPunctuator) lexer.Unexpected("a value");
  Token token = lexer.Take();
  switch (token.kind) {
    case Token::Kind::kString:
      return {Literal::Kind::kString, token.location, std::move(token.value)};
    case Token::Kind::kInt:
      return {Literal::Kind::kInt, token.location, std::string(token.text)};
    case Token::Kind::kFloat:
      return {Literal::Kind::kFloat, token.location, std::string(token.text)};
    default:
      return {KindOfName(token.text), token.location, std::string(token.text)};
  }
}

Literal ParseLiteral(Lexer& lexer, Variables variables) {
  Literal literal{.location = lexer.location()};
  if (lexer.Skip("[")) {
    literal.kind = Literal::Kind::kList;
    while (lexer.Before("]")) literal.items.push_back(ParseLiteral(lexer, variables));
  } else if (lexer.Skip("{")) {
    literal.kind = Literal::Kind::kObject;
    while (lexer.Before("}")) literal.fields.push_back(ParseArgument(lexer, variables));
  } else if (lexer.At("$")) {
    if (variables == Variables::kForbidden) lexer.Unexpected("a constant value");
    lexer.Take();
    literal.kind = Literal::Kind::kVariable;
    literal.text = lexer.ExpectName();
  } else {
    return ParseLeafLiteral(lexer);
  }
  return literal;
}

Argument ParseArgument(Lexer& lexer, Variables variables) {
  Argument argument{.location = lexer.location()};
  argument.name = lexer.ExpectName();
  lexer.Expect(":");
  argument.value = ParseLiteral(lexer, variables);
  return argument;
}

std::vector<Argument> ParseArguments(Lexer& lexer, Variables variables) {
  return ParseOptionalList(lexer, "(", ")",
                           [&](Lexer& inner) { return ParseArgument(inner, variables); });
}

Selection ParseSelection(Lexer& lexer);

Selections ParseSelections(Lexer& lexer) {
  if (!lexer.At("{")) lexer.Unexpected("\"{\"");
  return ParseOptionalList(lexer, "{", "}", ParseSelection);
}

Selection ParseField(Lexer& lexer) {
  Selection field{.location = lexer.location()};
  field.response_key = lexer.ExpectName();
  field.name = lexer.Skip(":") ? lexer.ExpectName() : field.response_key;
  field.arguments = ParseArguments(lexer, Variables::kAllowed);
  field.directives = ParseDirectives(lexer, Variables::kAllowed);
  if (lexer.At("{")) field.selections = ParseSelections(lexer);
  return field;
}

Selection ParseSelection(Lexer& lexer) {
  if (!lexer.At("...")) return ParseField(lexer);
  Selection selection{.location = lexer.Take().location};
  const bool is_spread = lexer.token().kind == Token::Kind::kName && !lexer.At("on");
  selection.kind = is_spread ? Selection::Kind::kSpread : Selection::Kind::kInlineFragment;
  if (is_spread || lexer.Skip("on")) selection.name = lexer.ExpectName();
  selection.directives = ParseDirectives(lexer, Variables::kAllowed);
  if (!is_spread) selection.selections = ParseSelections(lexer);
  return selection;
}

InputValue ParseVariable(Lexer& lexer) {
  const Location location = lexer.location();
  lexer.Expect("$");
  InputValue variable = ParseInputValue(lexer);
  variable.location = location;
  return variable;
}

OperationDefinition ParseOperation(Lexer& lexer) {
  OperationDefinition operation{.location = lexer.location()};
  if (const auto kind = OperationKindOf(lexer.token().text)) {
    operation.kind = *kind;
    lexer.Take();
    if (lexer.token().kind == Token::Kind::kName) operation.name = lexer.ExpectName();
    operation.variables = ParseOptionalList(lexer, "(", ")", ParseVariable);
    operation.directives = ParseDirectives(lexer, Variables::kAllowed);
  } else if (!lexer.At("{")) {
    lexer.Unexpected("an operation or a fragment");
  }
  operation.selections = ParseSelections(lexer);
  return operation;
}

Fragment ParseFragment(Lexer& lexer) {
  Fragment fragment{.location = lexer.Take().location};
  if (lexer.At("on")) lexer.Unexpected("the fragment's name");
  fragment.name = lexer.ExpectName();
  lexer.Expect("on");
  fragment.condition = lexer.ExpectName();
  fragment.directives = ParseDirectives(lexer, Variables::kAllowed);
  fragment.selections = ParseSelections(lexer);
  return fragment;
}

bool AtTypeSystemDefinition(const Lexer& lexer) {
  constexpr std::string_view kKeywords[] = {"schema", "scalar", "type",      "interface", "union",
                                            "enum",   "input",  "directive", "extend"};
  return std::ranges::any_of(kKeywords, [&](std::string_view word) { return lexer.At(word); });
}

}  // namespace

Document ParseDocument(std::string_view text, Review& review) {
  Lexer lexer(text, review);
  Document document;
  do {
    if (AtTypeSystemDefinition(lexer)) {
      review.Violation("5.1.1", {lexer.location()},
                       "A request holds only operations and fragments, not \"{}\" definitions.",
                       lexer.token().text);
    } else if (lexer.At("fragment")) {
      const Fragment& fragment = document.fragments.emplace_back(ParseFragment(lexer));
      document.fragment_index.emplace(fragment.name, document.fragments.size() - 1);
    } else {
      document.operations.push_back(ParseOperation(lexer));
    }
  } while (!lexer.AtEnd());
  return document;
}

TypeRef ParseTypeRef(Lexer& lexer) {
  TypeRef type{.location = lexer.location()};
  if (lexer.Skip("[")) {
    type = ParseTypeRef(lexer);
    lexer.Expect("]");
    type.non_null_bits <<= 1U;
    if (++type.lists > TypeRef::kMostLists) {
      lexer.review().Exceed("list nesting", TypeRef::kMostLists, {type.location});
    }
  } else {
    type.name = lexer.ExpectName();
  }
  if (lexer.Skip("!")) type.non_null_bits |= 1U;
  return type;
}

Directives ParseDirectives(Lexer& lexer, Variables variables) {
  Directives directives;
  while (lexer.At("@")) {
    Directive directive{.location = lexer.Take().location};
    directive.name = lexer.ExpectName();
    directive.arguments = ParseArguments(lexer, variables);
    directives.push_back(std::move(directive));
  }
  return directives;
}

InputValue ParseInputValue(Lexer& lexer) {
  InputValue input{.location = lexer.location()};
  input.name = lexer.ExpectName();
  lexer.Expect(":");
  input.type = ParseTypeRef(lexer);
  if (lexer.Skip("=")) input.default_value = ParseLiteral(lexer, Variables::kForbidden);
  input.directives = ParseDirectives(lexer, Variables::kForbidden);
  return input;
}

}  // namespace vtr::graphql
