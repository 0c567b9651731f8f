#pragma once

#include <string>
#include <string_view>

#include "sandbox/registry/fields.h"
#include "sandbox/story/yaml.h"

namespace vtr::sandbox {

inline constexpr size_t kLargestScenario = size_t{8} << 20;

// A network and its story, as docs/sandbox.md describes the file.
class Scenario {
 public:
  // `name` is what errors call it. They give the line of the mistake.
  static Result<Scenario> Parse(std::string name, std::string_view bytes);
  // A file, or one of the built-in "demo" and "empty".
  static Result<Scenario> Load(const std::string& path);

  const std::string& name() const { return name_; }
  // In UTF-8.
  const std::string& text() const { return text_; }
  const json::Array& steps() const { return yaml_.value["steps"].array(); }
  bool has_start() const { return !yaml_.value["start"].is_null(); }
  // The time of its first block.
  absl::Time StartAt(absl::Time now) const;

  // The refusal of one of its steps, at the line of the field that is at fault.
  Error Blame(size_t step, const vpr::Refusal& refusal) const;

 private:
  Scenario() = default;

  std::string name_;
  std::string text_;
  Yaml yaml_;
};

// The message, and the rule in brackets.
std::string Describe(const vpr::Refusal& refusal);

}  // namespace vtr::sandbox
