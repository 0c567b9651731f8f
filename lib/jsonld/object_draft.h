#pragma once

#include <absl/container/inlined_vector.h>

#include <string_view>

#include "lib/base/result.h"
#include "lib/jsonld/element.h"

namespace vtr::jsonld {

// What a JSON value expanded to: null, an object, or an array of any length.
enum class Shape { kNothing, kOne, kMany };

// The expanded members of a JSON object. Only when all are in can one tell whether it is a node, a
// value, a list or a set.
struct ObjectDraft {
  // Fails if an alias has given this keyword already.
  Status Declare(std::string_view keyword, bool json_ld_1_0);

  // Appends what the object turned out to be.
  Result<Shape> Finish(const json::Value& source, Elements& out) &&;

  absl::InlinedVector<std::string_view, 4> keywords;
  Node node;
  bool types_are_array = false;
  const json::Value* value = nullptr;
  const json::Value* language = nullptr;
  const json::Value* direction = nullptr;
  const json::Value* index = nullptr;
  std::optional<List> list;
  std::optional<Elements> set;
  Shape set_shape = Shape::kNothing;
};

}  // namespace vtr::jsonld
