#include "lib/graphql/plan.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "lib/graphql/collect.h"

namespace vtr::graphql {
namespace {

// Introspection can go round and round through these lists of __Type. Tools nest two at most.
constexpr std::string_view kCyclicLists[] = {"fields", "inputFields", "interfaces",
                                             "possibleTypes"};
constexpr size_t kMostCyclicLists = 2;

constexpr uint64_t kSaturated = std::numeric_limits<uint64_t>::max();

uint64_t Plus(uint64_t a, uint64_t b) { return a > kSaturated - b ? kSaturated : a + b; }
uint64_t Times(uint64_t a, uint64_t b) { return b != 0 && a > kSaturated / b ? kSaturated : a * b; }

// For n objects the cost is fixed + n * each.
struct Cost {
  uint64_t fixed = 0;
  uint64_t each = 0;
};

struct Depth {
  size_t fields = 0;
  size_t cyclic_lists = 0;

  Depth Into(const Type& parent, std::string_view field) const {
    if (parent.name != "__Type") return {fields + 1, cyclic_lists};
    // `ofType` runs out with the type's wrappers, however often it is asked for.
    if (field == "ofType") return *this;
    return {fields + 1, cyclic_lists + std::ranges::count(kCyclicLists, field)};
  }
};

class Planner {
 public:
  Planner(const TypeSystem& system, const Document& document, Coercion& coercion, Review& review)
      : system_(system), document_(document), coercion_(coercion), review_(review) {}

  Cost Fill(Branch& branch, const std::vector<const Selections*>& sets, Depth depth) {
    Collector collector(system_, document_, coercion_, *branch.type, review_);
    for (const Selections* selections : sets) {
      if (!review_.ok()) return {};
      if (const Status added = collector.Add(*selections); !added.ok()) {
        review_.Add({kBadUserInput, added.error().message, {selections->front().location}});
      }
    }
    Cost total;
    for (const FieldGroup& group : collector.groups()) {
      const Depth below = depth.Into(*branch.type, group.front()->name);
      if (!review_.ok() || !Admit(below, group.front()->location)) break;
      const Cost cost = Fill(branch.fields.emplace_back(), *branch.type, group, below);
      total = {Plus(total.fixed, cost.fixed), Plus(total.each, cost.each)};
    }
    return total;
  }

 private:
  bool Admit(Depth depth, Location location) {
    const Limits& limits = review_.limits();
    if (depth.fields > limits.depth) review_.Exceed("depth", limits.depth, {location});
    if (depth.cyclic_lists > kMostCyclicLists) {
      review_.Exceed("introspection depth", kMostCyclicLists, {location});
    }
    if (++fields_ > limits.fields) review_.Exceed("field", limits.fields, {location});
    return review_.ok();
  }

  Cost Fill(PlannedField& field, const Type& parent, const FieldGroup& group, Depth depth) {
    const Selection& first = *group.front();
    field.response_key = first.response_key;
    field.definition = system_.FindField(parent, first.name);
    field.location = first.location;
    auto arguments = coercion_.FromArguments(first.arguments, field.definition->arguments);
    if (!arguments.ok()) {
      field.argument_error = fmt::format("Invalid argument {}.", arguments.error().message);
      return {.each = 1};
    }
    field.arguments = *std::move(arguments);
    const Weight weight = Weigh(parent, field);
    const Cost below = FillBranches(field, group, depth);
    return {Plus(weight.per_call, below.fixed),
            Plus(weight.per_parent, Times(weight.multiplier, below.each))};
  }

  // Every branch may be called, but each object takes only one.
  Cost FillBranches(PlannedField& field, const FieldGroup& group, Depth depth) {
    std::vector<const Selections*> sets;
    for (const Selection* selection : group) sets.push_back(&selection->selections);
    Cost total;
    for (const Type* type : field.definition->type.named->possible_types) {
      const Cost cost = Fill(field.branches.emplace_back(Branch{type}), sets, depth);
      total = {Plus(total.fixed, cost.fixed), std::max(total.each, cost.each)};
    }
    return total;
  }

  Weight Weigh(const Type& parent, const PlannedField& field) const {
    const FieldDefinition& definition = *field.definition;
    if (IsReserved(parent.name) || IsReserved(definition.name)) return {.per_parent = 0};
    const Weigher& weigh = review_.limits().weigh;
    if (!weigh) return {};
    return weigh({parent.name, definition.name, field.arguments, definition.type.is_list()});
  }

  const TypeSystem& system_;
  const Document& document_;
  Coercion& coercion_;
  Review& review_;
  size_t fields_ = 0;
};

}  // namespace

Plan MakePlan(const Schema& schema, const Document& document, const OperationDefinition& operation,
              Coercion& coercion, Review& review) {
  const Limits& limits = review.limits();
  Plan plan{.schema = schema,
            .kind = operation.kind,
            .root = {schema.types().Root(operation.kind)},
            .most_errors = limits.errors,
            .most_bytes = limits.response_bytes};
  Planner planner(schema.types(), document, coercion, review);
  const Cost cost = planner.Fill(plan.root, {&operation.selections}, {});
  plan.cost = Plus(cost.fixed, cost.each);
  if (review.ok() && plan.cost > limits.cost) {
    review.Add({kLimitExceeded,
                fmt::format("The request exceeds the cost limit of {}: it may cost {}. Ask for "
                            "smaller pages or fewer nested lists.",
                            limits.cost, plan.cost),
                {operation.location}});
  }
  return plan;
}

}  // namespace vtr::graphql
