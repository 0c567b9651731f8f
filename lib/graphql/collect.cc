#include "lib/graphql/collect.h"

namespace vtr::graphql {

Status Collector::Add(const Selections& selections) {
  for (const Selection& selection : selections) {
    if (!review_.Step(1 + selection.directives.size())) break;
    ASSIGN_OR_RETURN(const bool included, IsIncluded(selection));
    if (included) RETURN_IF_ERROR(AddOne(selection));
  }
  return {};
}

Status Collector::AddOne(const Selection& selection) {
  if (selection.kind == Selection::Kind::kField) {
    const auto [entry, is_new] = group_index_.emplace(selection.response_key, groups_.size());
    if (is_new) groups_.emplace_back();
    groups_[entry->second].push_back(&selection);
  } else if (selection.kind == Selection::Kind::kInlineFragment) {
    if (Applies(selection.name)) return Add(selection.selections);
  } else if (spread_.insert(selection.name).second) {
    const Fragment& fragment = *document_.FindFragment(selection.name);
    if (Applies(fragment.condition)) return Add(fragment.selections);
  }
  return {};
}

Result<bool> Collector::IsIncluded(const Selection& selection) const {
  for (const Directive& directive : selection.directives) {
    if (directive.name != "skip" && directive.name != "include") continue;
    const Literal& condition = directive.arguments.front().value;
    bool holds = condition.text == "true";
    if (condition.kind == Literal::Kind::kVariable) {
      const json::Value* value = variables_.FindVariable(condition.text);
      if (value == nullptr || value->is_null()) {
        return Fail(Code::kInvalid, "\"@{}\" needs \"${}\" to be true or false.", directive.name,
                    condition.text);
      }
      holds = value->is_true();
    }
    if (holds == (directive.name == "skip")) return false;
  }
  return true;
}

bool Collector::Applies(std::string_view condition) const {
  return condition.empty() || system_.FindType(condition)->Includes(object_);
}

}  // namespace vtr::graphql
