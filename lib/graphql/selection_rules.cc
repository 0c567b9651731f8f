#include "lib/graphql/selection_rules.h"

#include <algorithm>
#include <utility>

namespace vtr::graphql {

References SelectionRules::Check(const OperationDefinition& operation) {
  constexpr std::string_view kPlaces[] = {"QUERY", "MUTATION", "SUBSCRIPTION"};
  NameSet names;
  for (const InputValue& variable : operation.variables) {
    if (!names.insert(variable.name).second) {
      review_.Violation("5.8.1", {variable.location}, "Variable \"${}\" is defined twice.",
                        variable.name);
    }
    CheckVariable(variable);
  }
  inputs_.CheckDirectives(operation.directives, kPlaces[static_cast<size_t>(operation.kind)]);
  const Type* root = system_.Root(operation.kind);
  if (root == nullptr) {
    review_.Violation("3.3.1", {operation.location}, "The schema has no {} type.",
                      Keyword(operation.kind));
  }
  return CheckBody(operation.selections, root);
}

References SelectionRules::Check(const Fragment& fragment) {
  inputs_.CheckDirectives(fragment.directives, "FRAGMENT_DEFINITION");
  return CheckBody(fragment.selections, CheckCondition(fragment.condition, fragment.location));
}

References SelectionRules::CheckBody(const Selections& selections, const Type* parent) {
  CheckSelections(selections, parent, 1);
  references_.variables = inputs_.TakeUses();
  return std::exchange(references_, {});
}

void SelectionRules::CheckVariable(const InputValue& variable) {
  inputs_.CheckDirectives(variable.directives, "VARIABLE_DEFINITION");
  TypeRef type = variable.type;
  type.named = system_.FindType(type.name);
  if (type.named == nullptr || !type.named->is_input()) {
    review_.Violation("5.8.2", {type.location}, "Variable \"${}\": \"{}\" is not {} type.",
                      variable.name, type.name, type.named == nullptr ? "a known" : "an input");
  } else if (variable.default_value) {
    inputs_.CheckValue(*variable.default_value, type);
  }
}

void SelectionRules::CheckSelections(const Selections& selections, const Type* parent,
                                     size_t level) {
  if (!selections.empty()) references_.levels = std::max(references_.levels, level);
  for (const Selection& selection : selections) {
    switch (selection.kind) {
      case Selection::Kind::kField:
        CheckField(selection, parent, level);
        break;
      case Selection::Kind::kSpread:
        CheckSpread(selection, parent, level);
        break;
      case Selection::Kind::kInlineFragment:
        CheckInlineFragment(selection, parent, level);
        break;
    }
  }
}

void SelectionRules::CheckField(const Selection& field, const Type* parent, size_t level) {
  const FieldDefinition* definition = parent ? system_.FindField(*parent, field.name) : nullptr;
  if (parent != nullptr && definition == nullptr) {
    review_.Violation("5.3.1", {field.location}, "Type \"{}\" has no field \"{}\".", parent->name,
                      field.name);
  }
  inputs_.CheckArguments(field.arguments, definition ? &definition->arguments : nullptr, field.name,
                         field.location);
  inputs_.CheckDirectives(field.directives, "FIELD");
  const Type* type = definition ? definition->type.named : nullptr;
  if (type != nullptr && type->is_leaf() != field.selections.empty()) {
    review_.Violation("5.3.3", {field.location}, "Field \"{}\" of type {} {} a selection.",
                      field.name, Print(definition->type),
                      type->is_leaf() ? "cannot have" : "needs");
    type = nullptr;
  }
  CheckSelections(field.selections, type, level + 1);
}

void SelectionRules::CheckSpread(const Selection& spread, const Type* parent, size_t level) {
  inputs_.CheckDirectives(spread.directives, "FRAGMENT_SPREAD");
  const auto found = document_.fragment_index.find(spread.name);
  if (found == document_.fragment_index.end()) {
    return review_.Violation("5.5.2.1", {spread.location}, "Unknown fragment \"{}\".", spread.name);
  }
  references_.spreads.push_back({found->second, spread.location, level});
  const Fragment& fragment = document_.fragments[found->second];
  CheckPossible(system_.FindType(fragment.condition), parent, spread.location);
}

void SelectionRules::CheckInlineFragment(const Selection& fragment, const Type* parent,
                                         size_t level) {
  inputs_.CheckDirectives(fragment.directives, "INLINE_FRAGMENT");
  const Type* type =
      fragment.name.empty() ? parent : CheckCondition(fragment.name, fragment.location);
  CheckPossible(type, parent, fragment.location);
  CheckSelections(fragment.selections, type, level + 1);
}

void SelectionRules::CheckPossible(const Type* condition, const Type* parent, Location location) {
  if (!condition || !parent || condition == parent || !condition->is_composite()) return;
  const auto in_parent = [&](const Type* object) { return parent->Includes(*object); };
  if (std::ranges::none_of(condition->possible_types, in_parent)) {
    review_.Violation("5.5.2.3", {location}, "A fragment on \"{}\" can never apply to \"{}\".",
                      condition->name, parent->name);
  }
}

const Type* SelectionRules::CheckCondition(std::string_view name, Location location) {
  const Type* type = system_.FindType(name);
  if (type != nullptr && type->is_composite()) return type;
  if (type == nullptr) {
    review_.Violation("5.5.1.2", {location}, "Unknown type \"{}\".", name);
  } else {
    review_.Violation("5.5.1.3", {location},
                      "A fragment cannot be on \"{}\", which is no object, interface or union.",
                      name);
  }
  return nullptr;
}

}  // namespace vtr::graphql
