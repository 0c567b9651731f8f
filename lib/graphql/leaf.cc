#include "lib/graphql/leaf.h"

#include <charconv>
#include <cmath>
#include <string>
#include <utility>

#include "lib/base/text.h"
#include "lib/json/write.h"

namespace vtr::graphql {
namespace {

// For a built-in scalar or an enum, where inputs and results follow the same rules.
bool Represents(const Type& type, const json::Value& value) {
  if (type.kind == Type::Kind::kEnum) return FindNamed(type.values, value.string()) != nullptr;
  if (type.name == "String") return value.is_string();
  if (type.name == "Boolean") return value.is_bool();
  if (type.name == "Float") return value.is_number() && std::isfinite(value.number());
  const std::optional<int64_t> integer = value.integer();
  if (type.name == "Int") return integer && std::in_range<int32_t>(*integer);
  return value.is_string() || integer;
}

json::Value Normalize(const Type& type, json::Value value) {
  if (value.is_number() && type.name == "ID") return std::to_string(*value.integer());
  return value;
}

Error Mismatch(const Type& type, std::string_view found) {
  const std::string_view hint = type.name == "Int" ? ", a whole number of 32 bits" : "";
  return Fail(Code::kInvalid, "expected {}{}, found {}", type.name, hint, found);
}

std::string Summary(const json::Value& value) {
  if (value.is_array()) return "a list";
  if (value.is_object()) return "an object";
  return value.is_string() ? Quote(value.string()) : json::Write(value);
}

std::string Summary(const Literal& literal) {
  if (literal.kind == Literal::Kind::kList) return "a list";
  if (literal.kind == Literal::Kind::kObject) return "an object";
  return literal.kind == Literal::Kind::kString ? Quote(literal.text) : literal.text;
}

// JSON cannot tell an enum value from a string, or 1.0 from 1, but a literal does.
bool IsSpelledAs(const Type& type, Literal::Kind kind) {
  if (kind == Literal::Kind::kList || kind == Literal::Kind::kObject) return false;
  if (kind == Literal::Kind::kFloat) return type.name == "Float";
  return (kind == Literal::Kind::kEnum) == (type.kind == Type::Kind::kEnum);
}

}  // namespace

Result<json::Value> CoerceLeaf(const Type& type, const json::Value& value) {
  if (type.is_custom_scalar()) return type.parse ? type.parse(value) : value;
  if (!Represents(type, value)) return Mismatch(type, Summary(value));
  return Normalize(type, value);
}

Result<json::Value> CoerceLeafLiteral(const Type& type, const Literal& literal) {
  if (!IsSpelledAs(type, literal.kind)) return Mismatch(type, Summary(literal));
  // As text it keeps the digits that a double would lose.
  if (type.name == "ID" && literal.kind == Literal::Kind::kInt) return literal.text;
  ASSIGN_OR_RETURN(const json::Value value, PlainValue(literal));
  return CoerceLeaf(type, value);
}

Result<json::Value> PlainValue(const Literal& literal) {
  const std::string& text = literal.text;
  if (literal.kind == Literal::Kind::kNull) return json::Value();
  if (literal.kind == Literal::Kind::kBoolean) return text == "true";
  if (literal.kind != Literal::Kind::kInt && literal.kind != Literal::Kind::kFloat) return text;
  double number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) {
    return Fail(Code::kInvalid, "the number {} is out of range", text);
  }
  return number;
}

std::optional<json::Value> SerializeLeaf(const Type& type, json::Value value) {
  if (type.is_custom_scalar()) return value;
  if (!Represents(type, value)) return std::nullopt;
  return Normalize(type, std::move(value));
}

}  // namespace vtr::graphql
