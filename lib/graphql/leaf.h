#pragma once

#include <optional>

#include "lib/base/result.h"
#include "lib/graphql/type_system.h"
#include "lib/json/value.h"

// Coercion of scalars and enums (sections 3.5 and 3.9). No value here is null.
namespace vtr::graphql {

// From a variable's value.
Result<json::Value> CoerceLeaf(const Type& type, const json::Value& value);

// From a literal, for any leaf type but a custom scalar.
Result<json::Value> CoerceLeafLiteral(const Type& type, const Literal& literal);

// A literal that is no variable, list or object. Fails if it is a number that no double can hold.
Result<json::Value> PlainValue(const Literal& literal);

// From a resolver's output. Nothing if the type cannot represent it.
std::optional<json::Value> SerializeLeaf(const Type& type, json::Value value);

}  // namespace vtr::graphql
