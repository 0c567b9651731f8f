#include "lib/jsonschema/validate.h"

#include <algorithm>

#include "lib/base/text.h"
#include "lib/jsonschema/assertions.h"
#include "lib/jsonschema/budget.h"

namespace vtr::jsonschema {
namespace {

constexpr size_t kDeepestEvaluation = 512;

// Which of a value's items or members some keyword has evaluated, by position. Empty when no
// "unevaluated…" keyword will ask.
using Marks = std::vector<bool>;

void Mark(Marks& marks, size_t position) {
  if (!marks.empty()) marks[position] = true;
}

bool AsksForMarks(const Node& node) {
  return !node.applicators.empty() &&
         std::holds_alternative<rule::Unevaluated>(node.applicators.back());
}

std::string PointerToken(std::string_view key) {
  std::string token;
  for (const char c : key) token += c == '~' ? "~0" : c == '/' ? "~1" : std::string(1, c);
  return token;
}

// One validation. Its functions return whether the value matches.
class Validator {
 public:
  Status Run(const Node& root, const json::Value& instance) {
    const bool matches = CheckAlone(root, instance);
    // A limit reads as a mismatch on the way up, which "not" or "if" could turn into a match.
    if (too_deep_) {
      return Fail(Code::kLimitExceeded, "validation goes more than {} subschemas deep",
                  kDeepestEvaluation);
    }
    if (budget_.exhausted()) {
      return Fail(Code::kLimitExceeded, "validation takes more than {} steps", Budget::kSteps);
    }
    if (matches) return {};
    return Fail(Code::kInvalid, "{} {}", path_.empty() ? "the document" : Quote(path_), demand_);
  }

 private:
  // Adds to `outer` only on a match.
  bool Check(const Node& node, const json::Value& value, Marks& outer) {
    too_deep_ = too_deep_ || scopes_.size() >= kDeepestEvaluation;
    if (too_deep_ || !budget_.Spend(1)) return false;
    for (const Assertion& assertion : node.assertions) {
      if (!Holds(assertion, value, budget_)) {
        return IsExplaining() && Mismatch("{}", Explain(assertion, value));
      }
    }
    if (node.applicators.empty()) return true;

    Marks marks;
    if (!outer.empty() || AsksForMarks(node)) {
      marks.resize(value.array().size() + value.object().size());
      budget_.Spend(marks.size() / 8);
    }
    scopes_.push_back(node.scope);
    const auto apply = [&](const auto& rule) { return Apply(rule, value, marks); };
    const bool matches = std::ranges::all_of(node.applicators, [&](const Applicator& applicator) {
      return budget_.Spend(1) && std::visit(apply, applicator);
    });
    scopes_.pop_back();
    for (size_t i = 0; matches && i < outer.size(); ++i) outer[i] = outer[i] || marks[i];
    return matches;
  }

  bool CheckAlone(const Node& node, const json::Value& value) {
    Marks unwanted;
    return Check(node, value, unwanted);
  }

  // For a subschema whose mismatch is not yet a mismatch of the whole.
  bool Try(const Node& node, const json::Value& value, Marks& marks) {
    ++trials_;
    const bool matches = Check(node, value, marks);
    --trials_;
    return matches;
  }

  bool TryAlone(const Node& node, const json::Value& value) {
    Marks unwanted;
    return Try(node, value, unwanted);
  }

  bool CheckItem(const Node& node, const json::Value& array, size_t index) {
    if (CheckAlone(node, array.array()[index])) return true;
    if (IsExplaining()) path_.insert(0, fmt::format("/{}", index));
    return false;
  }

  bool CheckMember(const Node& node, const json::Member& member) {
    if (CheckAlone(node, member.value)) return true;
    if (IsExplaining()) path_.insert(0, "/" + PointerToken(member.key));
    return false;
  }

  bool Apply(const rule::Reference& reference, const json::Value& value, Marks& marks) {
    const std::string& anchor = reference.dynamic_anchor;
    if (!anchor.empty()) {
      for (const Scope* scope : scopes_) {
        budget_.SpendOnBytes(anchor.size());
        const auto found = scope->find(anchor);
        if (found != scope->end()) return Check(*found->second, value, marks);
      }
    }
    return Check(*reference.target, value, marks);
  }

  bool Apply(const rule::AllOf& all, const json::Value& value, Marks& marks) {
    return std::ranges::all_of(all.branches,
                               [&](const Node* branch) { return Check(*branch, value, marks); });
  }

  bool Apply(const rule::AnyOf& any, const json::Value& value, Marks& marks) {
    bool matches = false;
    for (const Node* branch : any.branches) {
      matches = Try(*branch, value, marks) || matches;
      if ((matches && marks.empty()) || HasGivenUp()) break;
    }
    return matches || Mismatch("matches none of the alternatives (anyOf)");
  }

  bool Apply(const rule::OneOf& one, const json::Value& value, Marks& marks) {
    size_t matches = 0;
    for (const Node* branch : one.branches) {
      if (Try(*branch, value, marks)) ++matches;
      if (matches > 1 || HasGivenUp()) break;
    }
    return matches == 1 || Mismatch("matches {} of the alternatives (oneOf)",
                                    matches == 0 ? "none" : "more than one");
  }

  bool Apply(const rule::Not& forbidden, const json::Value& value, Marks&) {
    return !TryAlone(*forbidden.schema, value) || Mismatch("matches a forbidden schema (not)");
  }

  bool Apply(const rule::Conditional& choice, const json::Value& value, Marks& marks) {
    const Node* branch = Try(*choice.condition, value, marks) ? choice.then : choice.otherwise;
    return branch == nullptr || Check(*branch, value, marks);
  }

  bool Apply(const rule::DependentSchema& dependent, const json::Value& value, Marks& marks) {
    return !budget_.Search(value.object(), dependent.trigger) ||
           Check(*dependent.schema, value, marks);
  }

  bool Apply(const rule::Items& items, const json::Value& value, Marks& marks) {
    for (size_t i = 0; i < value.array().size(); ++i) {
      const Node* schema = i < items.prefix.size() ? items.prefix[i] : items.rest;
      if (schema == nullptr) break;
      if (!CheckItem(*schema, value, i)) return false;
      Mark(marks, i);
    }
    return true;
  }

  bool Apply(const rule::Contains& contains, const json::Value& value, Marks& marks) {
    if (!value.is_array()) return true;
    size_t matches = 0;
    for (size_t i = 0; i < value.array().size() && !HasGivenUp(); ++i) {
      if (!TryAlone(*contains.schema, value.array()[i])) continue;
      ++matches;
      Mark(marks, i);
    }
    if (matches >= contains.least && matches <= contains.most) return true;
    const bool too_few = matches < contains.least;
    return Mismatch("must have at {} {} of a certain item, but has {} (contains)",
                    too_few ? "least" : "most", too_few ? contains.least : contains.most, matches);
  }

  bool Apply(const rule::Properties& properties, const json::Value& value, Marks& marks) {
    size_t position = 0;
    for (const json::Member& member : value.object()) {
      bool evaluated = false;
      const auto check = [&](const Node* schema) {
        evaluated = true;
        return CheckMember(*schema, member);
      };
      if (!budget_.SpendOnBytes(member.key.size())) return false;
      const auto named = properties.named.find(member.key);
      if (named != properties.named.end() && !check(named->second)) return false;
      for (const auto& [pattern, schema] : properties.patterned) {
        if (budget_.Search(*pattern, member.key) && !check(schema)) return false;
      }
      if (!evaluated && properties.rest != nullptr && !check(properties.rest)) return false;
      if (evaluated) Mark(marks, position);
      ++position;
    }
    return true;
  }

  bool Apply(const rule::PropertyNames& names, const json::Value& value, Marks&) {
    return std::ranges::all_of(value.object(), [&](const json::Member& member) {
      if (budget_.SpendOnBytes(member.key.size()) && TryAlone(*names.schema, member.key))
        return true;
      return IsExplaining() &&
             Mismatch("may not have a member named {} (propertyNames)", Quote(member.key));
    });
  }

  bool Apply(const rule::Unevaluated& rest, const json::Value& value, Marks& marks) {
    const Node* schema = value.is_array() ? rest.items : rest.properties;
    for (size_t i = 0; schema != nullptr && i < marks.size(); ++i) {
      if (marks[i]) continue;
      marks[i] = value.is_array() ? CheckItem(*schema, value, i)
                                  : CheckMember(*schema, value.object().begin()[i]);
      if (!marks[i]) return false;
    }
    return true;
  }

  bool HasGivenUp() const { return too_deep_ || budget_.exhausted(); }

  // Outside a trial, the first mismatch is final, so only that one is put into words.
  bool IsExplaining() const { return trials_ == 0 && !HasGivenUp(); }

  template <typename... Args>
  bool Mismatch(fmt::format_string<Args...> format, Args&&... args) {
    if (IsExplaining()) demand_ = fmt::format(format, std::forward<Args>(args)...);
    return false;
  }

  Budget budget_;
  std::vector<const Scope*> scopes_;  // Of the nodes being applied, outermost first.
  bool too_deep_ = false;
  int trials_ = 0;
  std::string path_;  // A JSON Pointer, built on the way up from the mismatch.
  std::string demand_;
};

}  // namespace

Status ValidateAgainst(const Node& root, const json::Value& instance) {
  return Validator().Run(root, instance);
}

}  // namespace vtr::jsonschema
