#include "lib/graphql/merging.h"

#include <algorithm>
#include <utility>

namespace vtr::graphql {
namespace {

struct Occurrence {
  const Selection* field;
  const Type* parent;
  const TypeRef* type;
};
using Occurrences = std::vector<Occurrence>;

// The fields of some selection sets, by response key.
struct Overlaps {
  std::vector<Occurrences> groups;
  NameMap<size_t> group_index;
  NameSet spread;
};

bool HaveSameShape(const TypeRef& a, const TypeRef& b) {
  if (a.lists != b.lists || a.non_null_bits != b.non_null_bits) return false;
  return a.named == b.named || (a.named->is_composite() && b.named->is_composite());
}

// The sets of fields that may apply to one object: for each object type, those selected on it
// together with those selected on interfaces and unions.
std::vector<Occurrences> ByCommonParent(const Occurrences& group) {
  Occurrences on_abstract;
  std::vector<Occurrences> sets;
  for (const Occurrence& occurrence : group) {
    if (occurrence.parent->is_abstract()) {
      on_abstract.push_back(occurrence);
      continue;
    }
    const auto set = std::ranges::find(sets, occurrence.parent,
                                       [](const Occurrences& known) { return known[0].parent; });
    (set == sets.end() ? sets.emplace_back() : *set).push_back(occurrence);
  }
  if (sets.empty()) sets.emplace_back();
  for (Occurrences& set : sets) set.insert(set.end(), on_abstract.begin(), on_abstract.end());
  return sets;
}

class Merging {
 public:
  Merging(const TypeSystem& system, const Document& document, Review& review)
      : system_(system), document_(document), review_(review) {}

  void Check(const OperationDefinition& operation) {
    Overlaps overlaps;
    Gather(operation.selections, *system_.Root(operation.kind), overlaps);
    for (const Occurrences& group : overlaps.groups) {
      if (CheckCalls(group)) CheckShapes(group);
    }
  }

 private:
  using Seen = absl::flat_hash_set<std::vector<const Selection*>>;

  // These two stop at the first conflict, and are false if there is one.
  bool CheckCalls(const Occurrences& group) {
    for (const Occurrences& set : ByCommonParent(group)) {
      const Occurrence& first = set.front();
      for (const Occurrence& other : std::span(set).subspan(1)) {
        if (other.field->name != first.field->name) {
          return Conflict(first, other, "they are different fields");
        }
        if (ArgumentsId(*other.field) != ArgumentsId(*first.field)) {
          return Conflict(first, other, "their arguments differ");
        }
      }
      for (const Occurrences& below : Below(set, seen_calls_)) {
        if (!CheckCalls(below)) return false;
      }
    }
    return true;
  }

  bool CheckShapes(const Occurrences& group) {
    for (const Occurrence& other : group) {
      if (!HaveSameShape(*group.front().type, *other.type)) {
        return Conflict(group.front(), other, "their types differ");
      }
    }
    return std::ranges::all_of(Below(group, seen_shapes_),
                               [&](const Occurrences& below) { return CheckShapes(below); });
  }

  // The groups that the fields select between them; none if these fields were seen together before.
  std::vector<Occurrences> Below(const Occurrences& fields, Seen& seen) {
    if (!review_.Step(fields.size()) || fields.front().field->selections.empty()) return {};
    std::vector<const Selection*> key;
    for (const Occurrence& occurrence : fields) key.push_back(occurrence.field);
    std::ranges::sort(key);
    if (!seen.insert(std::move(key)).second) return {};
    Overlaps overlaps;
    for (const Occurrence& occurrence : fields) {
      Gather(occurrence.field->selections, *occurrence.type->named, overlaps);
    }
    return std::move(overlaps.groups);
  }

  void Gather(const Selections& selections, const Type& parent, Overlaps& overlaps) {
    if (!review_.Step(selections.size())) return;
    for (const Selection& selection : selections) {
      if (selection.kind == Selection::Kind::kField) {
        const auto [entry, is_new] =
            overlaps.group_index.emplace(selection.response_key, overlaps.groups.size());
        if (is_new) overlaps.groups.emplace_back();
        overlaps.groups[entry->second].push_back(
            {&selection, &parent, &system_.FindField(parent, selection.name)->type});
      } else if (selection.kind == Selection::Kind::kInlineFragment) {
        Gather(selection.selections,
               selection.name.empty() ? parent : *system_.FindType(selection.name), overlaps);
      } else if (overlaps.spread.insert(selection.name).second) {
        const Fragment& fragment = *document_.FindFragment(selection.name);
        Gather(fragment.selections, *system_.FindType(fragment.condition), overlaps);
      }
    }
  }

  // Equal for equal arguments, so that long ones are read once however often they are compared.
  size_t ArgumentsId(const Selection& field) {
    const auto [entry, is_new] = id_by_field_.emplace(&field, 0);
    if (is_new) {
      entry->second = id_by_text_.emplace(Print(field.arguments), id_by_text_.size()).first->second;
    }
    return entry->second;
  }

  bool Conflict(const Occurrence& a, const Occurrence& b, std::string_view reason) {
    review_.Violation("5.3.2", {a.field->location, b.field->location},
                      "Two fields named \"{}\" conflict: {}. Give one of them another alias.",
                      a.field->response_key, reason);
    return false;
  }

  const TypeSystem& system_;
  const Document& document_;
  Review& review_;
  Seen seen_calls_;
  Seen seen_shapes_;
  absl::flat_hash_map<const Selection*, size_t> id_by_field_;
  StringMap<size_t> id_by_text_;
};

}  // namespace

void CheckMerging(const TypeSystem& system, const Document& document, Review& review) {
  // Every fragment is used, so the operations reach every selection set.
  Merging merging(system, document, review);
  for (const OperationDefinition& operation : document.operations) merging.Check(operation);
}

}  // namespace vtr::graphql
