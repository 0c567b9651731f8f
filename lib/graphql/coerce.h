#pragma once

#include <vector>

#include "lib/base/result.h"
#include "lib/graphql/review.h"
#include "lib/graphql/type_system.h"
#include "lib/json/value.h"

namespace vtr::graphql {

// Turns inputs into what resolvers see. Holds the request's variables, and counts all that it makes
// against the limit on input values. Literals must have passed validation.
class Coercion {
 public:
  explicit Coercion(Review& review) : review_(review) {}

  // CoerceVariableValues (section 6.1.2). Errors go to the review.
  void SetVariables(const TypeSystem& system, const std::vector<InputValue>& definitions,
                    const json::Value& given);

  // Null if the variable has no value.
  const json::Value* FindVariable(std::string_view name) const;

  // CoerceArgumentValues (section 6.4.1), which serves for an input object's fields too.
  Result<json::Value> FromArguments(const std::vector<Argument>& given,
                                    const std::vector<InputValue>& definitions);

  Result<json::Value> FromLiteral(const Literal& literal, const TypeRef& type);

 private:
  Status SetVariable(const InputValue& definition, const TypeRef& type, const json::Value* given);
  Result<json::Value> FromJson(const json::Value& value, const TypeRef& type);
  Result<json::Value> FromJsonList(const json::Value& value, const TypeRef& type);
  Result<json::Value> FromJsonObject(const json::Value& value, const Type& type);
  Result<json::Value> FromListLiteral(const Literal& literal, const TypeRef& type);
  Result<json::Value> FromObjectLiteral(const Literal& literal, const Type& type);
  // The literal as it stands, with its variables filled in.
  Result<json::Value> Untyped(const Literal& literal);
  bool IsUnset(const Literal& literal) const;
  Status Count(size_t values);

  Review& review_;
  NameMap<json::Value> variables_;
  size_t open_objects_ = 0;
};

}  // namespace vtr::graphql
