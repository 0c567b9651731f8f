#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::graphql {

struct TypeSystem;

// Checks an input of a custom scalar and returns what resolvers are to see. A literal arrives as
// JSON, with its variables filled in and its enum values as strings. Never called with null. The
// error's message is shown to the client.
using ScalarParser = std::function<Result<json::Value>(const json::Value&)>;

struct SchemaOptions {
  // By name. A custom scalar that is not listed takes any value.
  std::map<std::string, ScalarParser, std::less<>> scalars;
};

// A type system, with the built-in scalars, directives and introspection types added.
// Immutable, cheap to copy and safe from any thread.
class Schema {
 public:
  // Reads the schema definition language, `extend` included. Fails with kInvalid, naming the first
  // thing that section 3 of the specification forbids.
  static Result<Schema> Parse(std::string_view sdl, const SchemaOptions& options = {});

  // See type_system.h.
  const TypeSystem& types() const { return *types_; }

 private:
  explicit Schema(std::shared_ptr<const TypeSystem> types) : types_(std::move(types)) {}

  std::shared_ptr<const TypeSystem> types_;
};

}  // namespace vtr::graphql
