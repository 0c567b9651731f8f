#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lib/base/result.h"
#include "lib/json/value.h"

namespace vtr::keri {

// Lower-case hex with no leading zero, or a JSON integer.
std::optional<uint64_t> ReadNumber(const json::Value& value);

// Which of a list of keys must sign.
class Threshold {
 public:
  // A count, a weight for each key, or lists of weights for consecutive keys. Fails if the keys
  // could never meet it, or if it asks nothing of them.
  static Result<Threshold> Read(const json::Value& value, size_t keys);

  // One entry for each key. Never true of no keys.
  bool IsMetBy(const std::vector<bool>& has_signed) const;

 private:
  // Fractions are brought to a common denominator, which is the sum that is needed.
  struct Clause {
    std::vector<uint64_t> weights;
    uint64_t needed = 1;
  };

  static Result<Clause> ReadWeights(const json::Array& texts);

  std::vector<Clause> clauses_;
};

}  // namespace vtr::keri
