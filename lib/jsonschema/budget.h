#pragma once

#include <string_view>

#include "lib/base/effort.h"
#include "lib/json/value.h"
#include "lib/jsonschema/pattern.h"

namespace vtr::jsonschema {

// The work that one validation may do, in steps of about the cost of one simple rule. Once it has
// run out, every answer is meaningless and the validation must fail as a whole.
class Budget {
 public:
  static constexpr size_t kSteps = 5'000'000;

  Budget() = default;
  Budget(const Budget&) = delete;
  ~Budget() { EffortMeter::Note(spent_, kSteps / 200, kSteps); }

  bool exhausted() const { return spent_ > kSteps; }

  // False when the budget has run out.
  bool Spend(size_t steps) {
    spent_ += steps;
    return !exhausted();
  }
  bool SpendOnBytes(size_t bytes) { return Spend(1 + bytes / 32); }

  // Searches that pay their worst case first.
  bool Search(const Pattern& pattern, std::string_view text) {
    return Spend(4 + pattern.WorstCase(text) / 16) && pattern.IsFoundIn(text);
  }
  bool Search(const json::Object& object, std::string_view key) {
    return SpendOnBytes(object.size() * (4 + key.size())) && object.Find(key) != nullptr;
  }

 private:
  size_t spent_ = 0;
};

}  // namespace vtr::jsonschema
