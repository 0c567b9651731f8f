#pragma once

#include <any>
#include <concepts>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "lib/base/containers.h"
#include "lib/base/result.h"
#include "lib/graphql/schema.h"
#include "lib/json/value.h"

namespace vtr::graphql {

// A value of an object type. The engine only hands it on to the resolvers of that type's fields.
struct Object {
  // Read only where the field's type is an interface or a union. Must outlive the execution.
  std::string_view type_name;
  std::shared_ptr<const void> value;

  template <typename T>
  const T& as() const {
    return *static_cast<const T*>(value.get());
  }
};

// Makes a field null and adds an entry to "errors". Both members are shown to the client.
struct FieldError {
  std::string code;
  std::string message;
};

// What a field gives for one parent: null, a leaf, an object, a list or an error.
//
// A leaf is anything that converts to json::Value. Enums are strings, an ID is a string or a whole
// number, and a custom scalar is passed through. A JSON array will do for a list of leaves.
struct Output {
  using List = std::vector<Output>;

  Output() = default;
  template <typename T>
    requires(!std::same_as<std::remove_cvref_t<T>, Output> && std::convertible_to<T, json::Value>)
  Output(T&& leaf) : state(std::in_place_type<json::Value>, std::forward<T>(leaf)) {}
  Output(Object object) : state(std::move(object)) {}
  Output(List list) : state(std::move(list)) {}
  Output(FieldError error) : state(std::move(error)) {}

  std::variant<json::Value, Object, List, FieldError> state;
};

// One field of one selection, for every object of one type that reaches it.
struct Call {
  std::span<const Object> parents;  // Never empty.
  // An object, coerced and with defaults applied. Enums and IDs are strings. An argument that was
  // not given and has no default is absent.
  const json::Value& arguments;
  const std::any& context;  // As given to Execute.
};

// One output for each parent, in order, or one error for them all.
using Outputs = Result<std::vector<Output>, FieldError>;
using Resolver = std::function<Outputs(const Call&)>;

// The resolvers of a schema's object types. Once filled, safe to read from any thread.
class Resolvers {
 public:
  // Replaces any that the field had.
  void Add(std::string_view type, std::string_view field, Resolver resolver);

  // Null when absent.
  const Resolver* Find(std::string_view type, std::string_view field) const;

  // Fails with kInvalid, listing the fields that have no resolver and the resolvers with no field.
  Status Check(const Schema& schema) const;

 private:
  StringMap<StringMap<Resolver>> by_type_;
};

}  // namespace vtr::graphql
