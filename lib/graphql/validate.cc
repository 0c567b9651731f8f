#include "lib/graphql/validate.h"

#include <algorithm>

#include "lib/graphql/collect.h"
#include "lib/graphql/merging.h"
#include "lib/graphql/selection_rules.h"

namespace vtr::graphql {
namespace {

// IsVariableUsageAllowed.
bool IsAllowed(const InputValue& variable, const VariableUse& use) {
  const bool has_default =
      variable.default_value && variable.default_value->kind != Literal::Kind::kNull;
  const TypeRef& given = variable.type;
  const TypeRef expected =
      has_default || use.place_has_default ? use.expected->nullable() : *use.expected;
  return given.name == expected.name && given.lists == expected.lists &&
         (expected.non_null_bits & ~given.non_null_bits) == 0;
}

// The rules that relate one definition to others.
class DocumentRules {
 public:
  DocumentRules(const TypeSystem& system, const Document& document, Review& review)
      : system_(system), document_(document), review_(review) {}

  void Check() {
    CheckOperationNames();
    SelectionRules rules(system_, document_, review_);
    std::vector<References> operations;
    for (const auto& operation : document_.operations) operations.push_back(rules.Check(operation));
    for (const Fragment& fragment : document_.fragments) nodes_.push_back({rules.Check(fragment)});

    for (size_t i = 0; i < operations.size(); ++i) {
      CheckNesting(operations[i], 0);
      CheckVariables(document_.operations[i], Reach(operations[i]));
    }
    for (size_t i = 0; i < nodes_.size(); ++i) CheckFragment(i);

    // These follow spreads and look up fields, so they need all of the above to hold.
    if (!review_.ok()) return;
    for (const OperationDefinition& operation : document_.operations) {
      if (operation.kind == OperationKind::kSubscription) CheckSingleRoot(operation);
    }
    CheckMerging(system_, document_, review_);
  }

 private:
  struct FragmentNode {
    References references;
    bool open = false;                       // Being followed.
    std::optional<size_t> levels;            // With its own fragments spread.
    const References* reached_by = nullptr;  // The latest operation to use it.
  };

  void CheckOperationNames() {
    NameSet names;
    for (const OperationDefinition& operation : document_.operations) {
      if (operation.name.empty() && document_.operations.size() > 1) {
        review_.Violation("5.2.2.1", {operation.location},
                          "An operation without a name must be the only one.");
      } else if (!names.insert(operation.name).second) {
        review_.Violation("5.2.1.1", {operation.location}, "Operation \"{}\" is defined twice.",
                          operation.name);
      }
    }
  }

  void CheckFragment(size_t index) {
    const Fragment& fragment = document_.fragments[index];
    if (document_.FindFragment(fragment.name) != &fragment) {
      review_.Violation("5.5.1.1", {fragment.location}, "Fragment \"{}\" is defined twice.",
                        fragment.name);
    } else if (nodes_[index].reached_by == nullptr) {
      review_.Violation("5.5.1.4", {fragment.location}, "Fragment \"{}\" is never used.",
                        fragment.name);
    }
  }

  // Finds cycles too. Returns the levels of the definition, which is spread under `above` others.
  size_t CheckNesting(const References& references, size_t above) {
    const size_t limit = review_.limits().nesting;
    size_t levels = references.levels;
    for (const References::Spread& spread : references.spreads) {
      if (above + levels > limit) break;
      FragmentNode& node = nodes_[spread.fragment];
      if (node.open) {
        review_.Violation("5.5.2.2", {spread.location}, "Fragment \"{}\" is spread inside itself.",
                          document_.fragments[spread.fragment].name);
        continue;
      }
      if (!node.levels) {
        node.open = true;
        node.levels = CheckNesting(node.references, above + spread.level);
        node.open = false;
      }
      levels = std::max(levels, spread.level + *node.levels);
    }
    if (above + levels > limit) review_.Exceed("nesting", limit);
    return levels;
  }

  // The operation and each fragment that it uses.
  std::vector<const References*> Reach(const References& operation) {
    std::vector<const References*> reached = {&operation};
    for (size_t i = 0; i < reached.size(); ++i) {
      const References& next = *reached[i];
      if (!review_.Step(next.spreads.size() + next.variables.size())) return {};
      for (const References::Spread& spread : next.spreads) {
        FragmentNode& node = nodes_[spread.fragment];
        if (node.reached_by != &operation) reached.push_back(&node.references);
        node.reached_by = &operation;
      }
    }
    return reached;
  }

  void CheckVariables(const OperationDefinition& operation,
                      const std::vector<const References*>& reached) {
    NameMap<const InputValue*> defined;
    for (const InputValue& variable : operation.variables) defined[variable.name] = &variable;
    NameSet used;
    for (const References* references : reached) {
      for (const VariableUse& use : references->variables) {
        used.insert(use.variable->text);
        CheckUse(use, defined[use.variable->text], operation);
      }
    }
    for (const InputValue& variable : operation.variables) {
      if (used.contains(variable.name)) continue;
      review_.Violation("5.8.4", {variable.location}, "Variable \"${}\" is never used.",
                        variable.name);
    }
  }

  void CheckUse(const VariableUse& use, const InputValue* variable,
                const OperationDefinition& operation) {
    if (variable == nullptr) {
      review_.Violation("5.8.3", {use.variable->location, operation.location},
                        "Variable \"${}\" is not defined.", use.variable->text);
    } else if (use.expected && system_.FindType(variable->type.name) != nullptr &&
               !IsAllowed(*variable, use)) {
      review_.Violation("5.8.5", {variable->location, use.variable->location},
                        "Variable \"${}\" of type {} is used where {} is expected.", variable->name,
                        Print(variable->type), Print(*use.expected));
    }
  }

  void CheckSingleRoot(const OperationDefinition& subscription) {
    const Coercion no_variables(review_);
    Collector collector(system_, document_, no_variables, *system_.Root(subscription.kind),
                        review_);
    const std::vector<FieldGroup>& groups = collector.groups();
    if (!collector.Add(subscription.selections).ok()) {
      review_.Violation("5.2.3.1", {subscription.location},
                        "A subscription's root field cannot depend on a variable.");
    } else if (groups.size() != 1 || IsReserved(groups[0][0]->name)) {
      review_.Violation("5.2.3.1", {subscription.location},
                        "A subscription must select exactly one root field, and no introspection.");
    }
  }

  const TypeSystem& system_;
  const Document& document_;
  Review& review_;
  std::vector<FragmentNode> nodes_;  // As Document::fragments.
};

}  // namespace

void Validate(const TypeSystem& system, const Document& document, Review& review) {
  DocumentRules(system, document, review).Check();
}

}  // namespace vtr::graphql
