#include "lib/graphql/coerce.h"

#include <utility>

#include "lib/base/text.h"
#include "lib/graphql/leaf.h"

namespace vtr::graphql {
namespace {

// A long string counts as several values, or one variable used often could fill the memory.
size_t CountText(std::string_view text) { return text.size() / 64; }

size_t CountValues(const json::Value& value) {
  size_t count = 1 + CountText(value.string());
  for (const json::Value& item : value.array()) count += CountValues(item);
  for (const auto& [key, member] : value.object()) count += CountText(key) + CountValues(member);
  return count;
}

// Puts one step of the path in front of an error.
Result<json::Value> Within(std::string_view step, Result<json::Value> result) {
  if (result.ok()) return result;
  return Fail(result.error().code, "{}: {}", step, result.error().message);
}

Error Missing(const TypeRef& type, std::string_view found) {
  return Fail(Code::kInvalid, "expected {}, found {}", Print(type), found);
}

}  // namespace

void Coercion::SetVariables(const TypeSystem& system, const std::vector<InputValue>& definitions,
                            const json::Value& given) {
  if (!given.is_null() && !given.is_object()) {
    return review_.Add({kBadUserInput, "The variables must be a JSON object."});
  }
  if (!review_.CountInput(CountValues(given))) return;
  NameMap<const json::Value*> by_name;
  for (const auto& [name, value] : given.object()) by_name[name] = &value;

  for (const InputValue& definition : definitions) {
    TypeRef type = definition.type;
    type.named = system.FindType(type.name);
    if (const Status set = SetVariable(definition, type, by_name[definition.name]); !set.ok()) {
      review_.Add({kBadUserInput,
                   fmt::format("Variable \"${}\": {}.", definition.name, set.error().message),
                   {definition.location}});
    }
  }
}

Status Coercion::SetVariable(const InputValue& definition, const TypeRef& type,
                             const json::Value* given) {
  if (given == nullptr && !definition.default_value) {
    return type.non_null() ? Status(Missing(type, "nothing")) : Status();
  }
  ASSIGN_OR_RETURN(json::Value value, given != nullptr
                                          ? FromJson(*given, type)
                                          : FromLiteral(*definition.default_value, type));
  variables_.emplace(definition.name, std::move(value));
  return {};
}

const json::Value* Coercion::FindVariable(std::string_view name) const {
  const auto found = variables_.find(name);
  return found == variables_.end() ? nullptr : &found->second;
}

Result<json::Value> Coercion::FromJson(const json::Value& value, const TypeRef& type) {
  if (value.is_null()) {
    if (type.non_null()) return Missing(type, "null");
    return value;
  }
  if (type.is_list()) return FromJsonList(value, type);
  if (type.named->is_leaf()) return CoerceLeaf(*type.named, value);
  return FromJsonObject(value, *type.named);
}

Result<json::Value> Coercion::FromJsonList(const json::Value& value, const TypeRef& type) {
  if (!value.is_array()) RETURN_IF_ERROR(Count(1));  // The list that is put around it.
  json::Array items;
  for (const json::Value& given : value.elements()) {
    Result<json::Value> item = FromJson(given, type.item());
    if (!item.ok()) return Within(fmt::format("item {}", items.size()), std::move(item));
    items.push_back(*std::move(item));
  }
  return items;
}

Result<json::Value> Coercion::FromJsonObject(const json::Value& value, const Type& type) {
  if (!value.is_object()) return Fail(Code::kInvalid, "expected an object of type {}", type.name);
  for (const json::Member& member : value.object()) {
    if (FindNamed(type.input_fields, member.key) == nullptr) {
      return Fail(Code::kInvalid, "{} has no field {}", type.name, Quote(member.key));
    }
  }
  json::Object object;
  for (const InputValue& field : type.input_fields) {
    const json::Value* given = value.Find(field.name);
    if (given == nullptr && !field.default_value) {
      if (field.required()) return Within(field.name, Missing(field.type, "nothing"));
      continue;
    }
    ASSIGN_OR_RETURN(
        json::Value member,
        Within(field.name, given != nullptr ? FromJson(*given, field.type)
                                            : FromLiteral(*field.default_value, field.type)));
    object.Append(std::string(field.name), std::move(member));
  }
  return object;
}

Result<json::Value> Coercion::FromArguments(const std::vector<Argument>& given,
                                            const std::vector<InputValue>& definitions) {
  json::Object object;
  for (const InputValue& definition : definitions) {
    const Argument* argument = FindNamed(given, definition.name);
    const bool has_value = argument != nullptr && !IsUnset(argument->value);
    if (!has_value && !definition.default_value) continue;
    const Literal& literal = has_value ? argument->value : *definition.default_value;
    ASSIGN_OR_RETURN(json::Value value,
                     Within(definition.name, FromLiteral(literal, definition.type)));
    object.Append(std::string(definition.name), std::move(value));
  }
  return object;
}

Result<json::Value> Coercion::FromLiteral(const Literal& literal, const TypeRef& type) {
  if (literal.kind == Literal::Kind::kVariable || literal.kind == Literal::Kind::kNull) {
    ASSIGN_OR_RETURN(json::Value value, Untyped(literal));
    if (value.is_null() && type.non_null()) return Missing(type, "null");
    return value;
  }
  RETURN_IF_ERROR(Count(1 + CountText(literal.text)));
  if (type.is_list()) return FromListLiteral(literal, type);
  if (!type.named->is_leaf()) return FromObjectLiteral(literal, *type.named);
  if (!type.named->is_custom_scalar()) return CoerceLeafLiteral(*type.named, literal);
  ASSIGN_OR_RETURN(const json::Value value, Untyped(literal));
  return CoerceLeaf(*type.named, value);
}

Result<json::Value> Coercion::FromListLiteral(const Literal& literal, const TypeRef& type) {
  using Literals = std::span<const Literal>;
  json::Array items;
  for (const Literal& given :
       literal.kind == Literal::Kind::kList ? Literals(literal.items) : Literals(&literal, 1)) {
    ASSIGN_OR_RETURN(json::Value item, FromLiteral(given, type.item()));
    items.push_back(std::move(item));
  }
  return items;
}

Result<json::Value> Coercion::FromObjectLiteral(const Literal& literal, const Type& type) {
  // Defaults that refer to each other would never end.
  if (open_objects_ > review_.limits().nesting) return Fail(Code::kInvalid, "nested too deeply");
  ++open_objects_;
  Result<json::Value> object = FromArguments(literal.fields, type.input_fields);
  --open_objects_;
  return object;
}

Result<json::Value> Coercion::Untyped(const Literal& literal) {
  if (literal.kind == Literal::Kind::kVariable && !IsUnset(literal)) {
    const json::Value& value = *FindVariable(literal.text);
    RETURN_IF_ERROR(Count(CountValues(value)));
    return value;
  }
  RETURN_IF_ERROR(Count(1 + CountText(literal.text)));
  if (literal.kind == Literal::Kind::kList) {
    json::Array items;
    for (const Literal& item : literal.items) {
      ASSIGN_OR_RETURN(items.emplace_back(), Untyped(item));
    }
    return items;
  }
  if (literal.kind == Literal::Kind::kObject) {
    json::Object object;
    for (const Argument& field : literal.fields) {
      ASSIGN_OR_RETURN(json::Value value, Untyped(field.value));
      if (!IsUnset(field.value)) object.Append(std::string(field.name), std::move(value));
    }
    return object;
  }
  return IsUnset(literal) ? json::Value() : PlainValue(literal);
}

bool Coercion::IsUnset(const Literal& literal) const {
  return literal.kind == Literal::Kind::kVariable && !variables_.contains(literal.text);
}

Status Coercion::Count(size_t values) {
  if (!review_.CountInput(values)) return Fail(Code::kLimitExceeded, "too many values");
  return {};
}

}  // namespace vtr::graphql
