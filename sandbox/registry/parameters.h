#pragma once

#include <span>
#include <string>
#include <string_view>

namespace vtr::sandbox::vpr {

// A global variable [GLO].
struct Parameter {
  enum Kind { kWhole, kPositive, kDays, kRate, kShareValue };

  // "tr", "cs", "perm", "dd", "td" or "bank".
  std::string_view module;
  std::string name;
  Kind kind;
  std::string_view genesis;
  // Whether the real Indexer serves it.
  bool is_indexed = true;
};

std::span<const Parameter> Parameters();
// Null for an unknown name.
const Parameter* FindParameter(std::string_view name);

}  // namespace vtr::sandbox::vpr
