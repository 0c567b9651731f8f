#include "lib/graphql/operation.h"

#include "lib/base/text.h"
#include "lib/graphql/parser.h"
#include "lib/graphql/plan.h"
#include "lib/graphql/validate.h"

namespace vtr::graphql {
namespace {

// GetOperation (section 6.1).
Result<const OperationDefinition*> Choose(const Document& document, std::string_view name) {
  if (name.empty()) {
    if (document.operations.size() == 1) return &document.operations.front();
    return Fail(Code::kInvalid, "The document has several operations; give an operation name.");
  }
  if (const auto* operation = FindNamed(document.operations, name)) return operation;
  return Fail(Code::kInvalid, "The document has no operation named {}.", Quote(name));
}

// Section 6.2.3.1: with no stream to answer on, a field error refuses the whole request.
void CheckSubscribable(const Plan& plan, Review& review) {
  for (const PlannedField& field : plan.root.fields) {
    if (field.argument_error) review.Add({kBadUserInput, *field.argument_error, {field.location}});
  }
}

}  // namespace

OperationKind Operation::kind() const { return plan_->kind; }

uint64_t Operation::cost() const { return plan_->cost; }

std::vector<RootField> Operation::root_fields() const {
  std::vector<RootField> fields;
  for (const PlannedField& field : plan_->root.fields) {
    fields.push_back({field.response_key, field.definition->name, field.arguments});
  }
  return fields;
}

Result<Operation, RequestErrors> Prepare(const Schema& schema, std::string_view query,
                                         std::string_view operation_name,
                                         const json::Value& variables, const Limits& limits) {
  Review review(limits);
  const Document document = ParseDocument(query, review);
  if (review.ok()) Validate(schema.types(), document, review);
  if (!review.ok()) return review.errors();

  const auto chosen = Choose(document, operation_name);
  if (!chosen.ok()) return RequestErrors{{kBadUserInput, chosen.error().message}};
  const OperationDefinition& operation = **chosen;

  Coercion coercion(review);
  coercion.SetVariables(schema.types(), operation.variables, variables);
  if (!review.ok()) return review.errors();

  Plan plan = MakePlan(schema, document, operation, coercion, review);
  if (plan.kind == OperationKind::kSubscription) CheckSubscribable(plan, review);
  if (!review.ok()) return review.errors();
  return Operation(std::make_shared<const Plan>(std::move(plan)));
}

}  // namespace vtr::graphql
