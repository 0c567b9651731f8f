#include "lib/graphql/execute.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "lib/graphql/introspection.h"
#include "lib/graphql/leaf.h"
#include "lib/graphql/plan.h"

// Execution has two passes. The first goes field by field and calls the resolvers. The second goes
// object by object, and builds the response from their outputs.
namespace vtr::graphql {
namespace {

// About what one value takes in memory, apart from its text.
constexpr size_t kBytesPerValue = 32;

struct Column;

// The objects that reached one Branch, and what each of its fields gave for them.
struct Batch {
  std::vector<Object> objects;
  std::vector<Column> columns;  // As Branch::fields.
  size_t assembled = 0;         // Both passes meet the objects in the same order.
};

struct Column {
  std::vector<Output> outputs;  // As Batch::objects.
  std::vector<Batch> batches;   // As PlannedField::branches.
};

std::optional<size_t> BranchOf(const PlannedField& field, const Object& object) {
  if (!field.definition->type.named->is_abstract()) return 0;
  const auto found = std::ranges::find(field.branches, object.type_name,
                                       [](const Branch& branch) { return branch.type->name; });
  if (found == field.branches.end()) return std::nullopt;
  return found - field.branches.begin();
}

size_t BytesWithin(const json::Value& value) {
  size_t bytes = value.string().size();
  for (const json::Value& item : value.array()) bytes += kBytesPerValue + BytesWithin(item);
  for (const auto& [key, member] : value.object()) {
    bytes += kBytesPerValue + key.size() + BytesWithin(member);
  }
  return bytes;
}

FieldError Fault(const PlannedField& field, std::string_view complaint) {
  return {std::string(kInternalError),
          fmt::format("Field \"{}\" of type {} {}.", field.definition->name,
                      Print(field.definition->type), complaint)};
}

// The first pass.
class Resolution {
 public:
  Resolution(const Plan& plan, const Resolvers& resolvers, const std::any& context)
      : plan_(plan), resolvers_(resolvers), context_(context), system_(&plan.schema.types()) {}

  bool too_large() const { return bytes_ > plan_.most_bytes; }

  void Resolve(const Branch& branch, Batch& batch) {
    if (batch.objects.empty()) return;
    for (const PlannedField& field : branch.fields) {
      bytes_ += field.response_key.size() * batch.objects.size();
      if (too_large()) return;
      Column& column = batch.columns.emplace_back();
      Outputs outputs = CallResolver(*branch.type, field, batch.objects);
      column.outputs = outputs.ok() ? *std::move(outputs)
                                    : std::vector<Output>(batch.objects.size(), outputs.error());
      column.batches.resize(field.branches.size());
      for (Output& output : column.outputs) Complete(output, field.definition->type, field, column);
      for (size_t i = 0; i < field.branches.size(); ++i) {
        Resolve(field.branches[i], column.batches[i]);
      }
    }
  }

 private:
  Outputs CallResolver(const Type& type, const PlannedField& field,
                       std::span<const Object> parents) const {
    if (field.argument_error) return FieldError{std::string(kBadUserInput), *field.argument_error};
    const std::string_view name = field.definition->name;
    if (name == "__typename") return std::vector<Output>(parents.size(), type.name);
    const std::string_view owner = IsReserved(name) ? kMetaType : type.name;
    const bool introspects = IsReserved(owner);
    const Resolver* resolver =
        (introspects ? IntrospectionResolvers() : resolvers_).Find(owner, name);
    if (resolver == nullptr) return Fault(field, "has no resolver");
    Outputs outputs = (*resolver)({parents, field.arguments, introspects ? system_ : context_});
    if (outputs.ok() && outputs->size() != parents.size()) {
      return Fault(field, "was not resolved once for each parent");
    }
    return outputs;
  }

  // CompleteValue (section 6.4.3): leaves `output` fit for `type`, or makes it an error.
  void Complete(Output& output, const TypeRef& type, const PlannedField& field, Column& column) {
    bytes_ += kBytesPerValue;
    if (too_large()) return;
    const auto* leaf = std::get_if<json::Value>(&output.state);
    if (leaf != nullptr && leaf->is_null()) {
      if (type.non_null()) output = Fault(field, "has no value");
    } else if (!std::holds_alternative<FieldError>(output.state)) {
      const bool fits = type.is_list()          ? CompleteList(output, type, field, column)
                        : type.named->is_leaf() ? CompleteLeaf(output, *type.named)
                                                : CompleteObject(output, field, column);
      if (!fits) output = Fault(field, "cannot represent its value");
    }
    if (const auto* error = std::get_if<FieldError>(&output.state)) bytes_ += error->message.size();
  }

  bool CompleteList(Output& output, const TypeRef& type, const PlannedField& field,
                    Column& column) {
    if (auto* leaf = std::get_if<json::Value>(&output.state); leaf && leaf->is_array()) {
      json::Array& items = leaf->mutable_array();
      output = Output::List(std::move_iterator(items.begin()), std::move_iterator(items.end()));
    }
    auto* list = std::get_if<Output::List>(&output.state);
    if (list == nullptr) return false;
    for (Output& item : *list) Complete(item, type.item(), field, column);
    return true;
  }

  bool CompleteLeaf(Output& output, const Type& type) {
    auto* leaf = std::get_if<json::Value>(&output.state);
    if (leaf == nullptr) return false;
    std::optional<json::Value> serialized = SerializeLeaf(type, std::move(*leaf));
    if (!serialized) return false;
    bytes_ += BytesWithin(*serialized);
    *leaf = *std::move(serialized);
    return true;
  }

  static bool CompleteObject(const Output& output, const PlannedField& field, Column& column) {
    const auto* object = std::get_if<Object>(&output.state);
    const std::optional<size_t> branch = object ? BranchOf(field, *object) : std::nullopt;
    if (branch) column.batches[*branch].objects.push_back(*object);
    return branch.has_value();
  }

  const Plan& plan_;
  const Resolvers& resolvers_;
  const std::any& context_;
  const std::any system_;  // The context of introspection.
  size_t bytes_ = 0;
};

// The second pass. A result of nothing is a null on its way up to a place that may hold it
// (section 6.4.4).
class Assembly {
 public:
  explicit Assembly(const Plan& plan) : plan_(plan) {}

  json::Value Respond(Batch& root) {
    json::Value data = NextObject(plan_.root, root).value_or(nullptr);
    json::Object response;
    if (!errors_.empty()) response.Append("errors", std::move(errors_));
    response.Append("data", std::move(data));
    return response;
  }

 private:
  using Assembled = std::optional<json::Value>;
  using PathStep = std::variant<std::string_view, size_t>;

  // Goes on after a failure, so that the batches below stay in step.
  Assembled NextObject(const Branch& branch, Batch& batch) {
    const size_t row = batch.assembled++;
    json::Object object;
    object.reserve(branch.fields.size());
    for (size_t i = 0; i < branch.fields.size(); ++i) {
      const PlannedField& field = branch.fields[i];
      Column& column = batch.columns[i];
      Assembled value =
          At(field.response_key, column.outputs[row], field.definition->type, field, column);
      if (value) object.Append(field.response_key, *std::move(value));
    }
    if (object.size() < branch.fields.size()) return std::nullopt;
    return object;
  }

  Assembled At(PathStep step, Output& output, const TypeRef& type, const PlannedField& field,
               Column& column) {
    path_.push_back(step);
    Assembled value = Assemble(output, type, field, column);
    path_.pop_back();
    if (!value && !type.non_null()) return json::Value();
    return value;
  }

  Assembled Assemble(Output& output, const TypeRef& type, const PlannedField& field,
                     Column& column) {
    if (auto* leaf = std::get_if<json::Value>(&output.state)) return std::move(*leaf);
    if (const auto* object = std::get_if<Object>(&output.state)) {
      const size_t branch = *BranchOf(field, *object);
      return NextObject(field.branches[branch], column.batches[branch]);
    }
    if (const auto* error = std::get_if<FieldError>(&output.state)) {
      Report(*error, field);
      return std::nullopt;
    }
    auto& list = std::get<Output::List>(output.state);
    json::Array items;
    items.reserve(list.size());
    for (size_t i = 0; i < list.size(); ++i) {
      Assembled item = At(i, list[i], type.item(), field, column);
      if (item) items.push_back(*std::move(item));
    }
    if (items.size() < list.size()) return std::nullopt;
    return items;
  }

  void Report(const FieldError& error, const PlannedField& field) {
    if (errors_.size() >= plan_.most_errors) return;
    json::Array path;
    for (const PathStep& step : path_) {
      std::visit([&](auto key_or_index) { path.emplace_back(key_or_index); }, step);
    }
    errors_.push_back(ErrorEntry(error.code, error.message, {&field.location, 1}, std::move(path)));
  }

  const Plan& plan_;
  std::vector<PathStep> path_;
  json::Array errors_;
};

json::Value TooLarge(const Plan& plan) {
  json::Value response =
      Refusal({{kLimitExceeded,
                fmt::format("The response exceeds the size limit of {} bytes.", plan.most_bytes)}});
  response.Set("data", nullptr);
  return response;
}

}  // namespace

json::Value Execute(const Operation& operation, const Resolvers& resolvers, const std::any& context,
                    const Object& root) {
  const Plan& plan = operation.plan();
  Batch batch{.objects = {root}};
  Resolution resolution(plan, resolvers, context);
  resolution.Resolve(plan.root, batch);
  if (resolution.too_large()) return TooLarge(plan);
  return Assembly(plan).Respond(batch);
}

}  // namespace vtr::graphql
