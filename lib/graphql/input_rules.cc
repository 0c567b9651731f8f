#include "lib/graphql/input_rules.h"

#include <algorithm>

#include "lib/graphql/coerce.h"

namespace vtr::graphql {

void InputRules::CheckDirectives(const Directives& directives, std::string_view place) {
  NameSet seen;
  for (const Directive& directive : directives) {
    const DirectiveDefinition* definition = FindNamed(system_.directives, directive.name);
    if (definition == nullptr) {
      review_.Violation("5.7.1", {directive.location}, "Unknown directive \"@{}\".",
                        directive.name);
    } else if (std::ranges::count(definition->locations, place) == 0) {
      review_.Violation("5.7.2", {directive.location}, "\"@{}\" cannot be used on {}.",
                        directive.name, place);
    } else if (!definition->repeatable && !seen.insert(directive.name).second) {
      review_.Violation("5.7.3", {directive.location}, "\"@{}\" can be used only once here.",
                        directive.name);
    }
    CheckArguments(directive.arguments, definition != nullptr ? &definition->arguments : nullptr,
                   directive.name, directive.location);
  }
}

void InputRules::CheckArguments(const std::vector<Argument>& given,
                                const std::vector<InputValue>* definitions, std::string_view owner,
                                Location location) {
  CheckNamedValues(kArguments, given, definitions, owner, location);
}

void InputRules::CheckNamedValues(const Sections& sections, const std::vector<Argument>& given,
                                  const std::vector<InputValue>* definitions,
                                  std::string_view owner, Location location) {
  NameSet seen;
  for (const Argument& argument : given) {
    if (!seen.insert(argument.name).second) {
      review_.Violation(sections.unique, {argument.location}, "The {} \"{}\" is given twice.",
                        sections.noun, argument.name);
    }
    const InputValue* known = definitions ? FindNamed(*definitions, argument.name) : nullptr;
    if (known != nullptr) {
      CheckValue(argument.value, known->type, known->default_value.has_value());
      continue;
    }
    if (definitions != nullptr) {
      review_.Violation(sections.known, {argument.location}, "\"{}\" has no {} \"{}\".", owner,
                        sections.noun, argument.name);
    }
    CheckUntyped(argument.value);
  }
  if (definitions == nullptr) return;
  for (const InputValue& definition : *definitions) {
    if (definition.required() && !seen.contains(definition.name)) {
      review_.Violation(sections.required, {location}, "\"{}\" needs the {} \"{}\" of type {}.",
                        owner, sections.noun, definition.name, Print(definition.type));
    }
  }
}

void InputRules::CheckValue(const Literal& literal, const TypeRef& type, bool place_has_default) {
  if (literal.kind == Literal::Kind::kVariable) {
    uses_.push_back({&literal, type, place_has_default});
  } else if (literal.kind == Literal::Kind::kNull) {
    if (!type.non_null()) return;
    review_.Violation("5.6.1", {literal.location}, "Invalid value: expected {}, found null.",
                      Print(type));
  } else if (type.is_list()) {
    if (literal.kind != Literal::Kind::kList) return CheckValue(literal, type.item());
    for (const Literal& item : literal.items) CheckValue(item, type.item());
  } else if (type.named->is_leaf()) {
    CheckLeaf(literal, *type.named);
  } else if (literal.kind == Literal::Kind::kObject) {
    CheckNamedValues(kInputFields, literal.fields, &type.named->input_fields, type.name,
                     literal.location);
  } else {
    review_.Violation("5.6.1", {literal.location}, "Invalid value: expected an object of type {}.",
                      type.name);
    CheckUntyped(literal);
  }
}

void InputRules::CheckLeaf(const Literal& literal, const Type& type) {
  const size_t uses_before = uses_.size();
  CheckUntyped(literal);
  // With variables inside, it can be judged only once they have values.
  if (type.is_custom_scalar() && uses_.size() > uses_before) return;
  const auto value = Coercion(review_).FromLiteral(literal, {.name = type.name, .named = &type});
  if (!value.ok()) {
    review_.Violation("5.6.1", {literal.location}, "Invalid value: {}.", value.error().message);
  }
}

void InputRules::CheckUntyped(const Literal& literal) {
  if (literal.kind == Literal::Kind::kVariable) uses_.push_back({&literal});
  for (const Literal& item : literal.items) CheckUntyped(item);
  CheckNamedValues(kInputFields, literal.fields, nullptr, "", literal.location);
}

}  // namespace vtr::graphql
